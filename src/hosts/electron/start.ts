// The script that Electron starts. It runs the bundle of main.ts, unless a command is asked for.
import { dirname, join } from 'node:path';
import { isPackaged } from '../../services/instance/installation.ts';
import { namesCommand, ownArguments, parseDesktopArguments } from '../../services/launch-argument.ts';
import { findPlaces } from '../../services/places.ts';
import { runCompiled } from '../../storage/compiled-code.ts';
import { becomeCommand } from './become-command.ts';

const build = dirname(import.meta.dirname);
const args = ownArguments(process.argv, process.defaultApp === true);
if (isPackaged(build) && namesCommand(args)) becomeCommand(build, args);

function cacheFolder(): string | undefined {
  try {
    return findPlaces(build, parseDesktopArguments(args, process.cwd()).dataFolder).cache;
  } catch {
    // The app says what is wrong with the arguments.
    return undefined;
  }
}

runCompiled(join(import.meta.dirname, 'desktop.cjs'), cacheFolder());
