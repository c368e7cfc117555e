// `npm run package` and `npm run make`: sets up what is missing, and runs Forge.
import { ensureBuild, ensurePackages, packageManager, runOrStop } from './set-up.js';

/** Set-up skips these packages' install scripts, without which Squirrel has no 7-Zip and the dmg maker no addons. */
const MAKER_PACKAGES = { win32: ['electron-winstaller'], darwin: ['macos-alias', 'fs-xattr'] }[process.platform];
// pnpm hands on the `--` that npm takes for itself.
const [command, ...args] = process.argv.slice(2);
if (args[0] === '--') args.shift();

ensurePackages();
ensureBuild();
if (command === 'make' && MAKER_PACKAGES) runOrStop(packageManager, ['rebuild', ...MAKER_PACKAGES]);
runOrStop('electron-forge', [command, ...args]);
