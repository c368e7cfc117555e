// `npm run package` and `npm run make`: sets up what is missing, and runs Forge.
import { ensureBuild, ensurePackages, runOrStop } from './set-up.js';

ensurePackages();
ensureBuild();
runOrStop('electron-forge', process.argv.slice(2));
