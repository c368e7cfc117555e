// Prints, as JSON, the Electron that `npm start` would run, downloading it if need be, or why there is none.
import { join } from 'node:path';
import { findElectron, thisMachine } from '../src/cli/desktop.ts';
import { root, say } from './set-up.js';

const machine = thisMachine(join(root, 'dist'));
// The scenarios bring a display of their own.
const env = { ...machine.env, DISPLAY: 'private' };
console.log(JSON.stringify(await findElectron({ ...machine, env }, say)));
