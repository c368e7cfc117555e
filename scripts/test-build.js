// Vitest runs this first: tests start the built command and the built worker.
export { ensureBuild as setup } from './set-up.js';
