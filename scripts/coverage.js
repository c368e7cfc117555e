// `npm run coverage`: runs the unit tests, and reports the lines of src/ that they reach.
// `--quick` leaves out the slow files. Any other argument goes to Vitest, such as a folder of tests.
import { ensureBuild, ensurePackages, run, say, scriptArguments } from './set-up.js';
import { SLOW_TESTS } from './slow-tests.js';

ensurePackages();
ensureBuild();

const chosen = scriptArguments.flatMap((argument) =>
  argument === '--quick' ? SLOW_TESTS.map((test) => `--exclude=${test}`) : [argument],
);
const hasPassed = run('vitest', ['run', '--coverage', '--reporter=dot', '--silent=passed-only', ...chosen]);

say('each file and line is in test-results/coverage/index.html');
say(`only code that a test imports is counted. These show as not run, even where they are tested:
  what runs from dist/: the wiki worker, the threads and the command, when a test starts them
  what TiddlyWiki loads as a plugin
  what only the scenarios reach: most of the windows, the wiki's view and the Electron host`);
if (chosen.length > 0) say('the figures are for the chosen tests alone');
process.exitCode = hasPassed ? 0 : 1;
