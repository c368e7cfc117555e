// `npm run package` and `npm run make`: sets up what is missing, and runs Forge.
import { ensureBuild, ensureMakers, ensurePackages, runOrStop } from './set-up.js';

// pnpm hands on the `--` that npm takes for itself.
const [command, ...args] = process.argv.slice(2);
if (args[0] === '--') args.shift();

ensurePackages();
ensureBuild();
if (command === 'make') ensureMakers();
runOrStop('electron-forge', [command, ...args]);
