// `npm run check`: the part of `npm test` that is quick enough to run before each commit.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { ensureBuild, ensurePackages, root, say } from './set-up.js';
import { SLOW_TESTS } from './slow-tests.js';
import { checkSource } from './source-checks.js';

/** The files that differ from the last commit, or are new. Outside a repository there are none. */
function changedFiles() {
  const list = (...args) => spawnSync('git', [...args, '-z'], { cwd: root, encoding: 'utf8' }).stdout ?? '';
  const changed = list('diff', 'HEAD', '--name-only', '--relative', '--no-renames');
  return `${changed}${list('ls-files', '--others', '--exclude-standard')}`.split('\0').filter(Boolean);
}

/** Imports would not do: most slow tests reach the code through the build, and nearly all import the same few files. */
const bearsOn = (file, test) =>
  file.endsWith('.test.ts') ? file === test : posix.dirname(file) === posix.dirname(test);

ensurePackages();
ensureBuild();

const changed = changedFiles();
const leftOut = SLOW_TESTS.filter(
  (test) => existsSync(join(root, test)) && !changed.some((file) => bearsOn(file, test)),
);
say('checking the source and running the quick unit tests');
const failed = await checkSource([
  [
    'unit tests',
    'vitest',
    'run',
    '--reporter=dot',
    '--silent=passed-only',
    ...leftOut.map((test) => `--exclude=${test}`),
  ],
]);

if (leftOut.length > 0)
  say(
    `these slow unit tests were not run:${leftOut
      .toSorted()
      .map((test) => `\n  ${test}`)
      .join('')}`,
  );
say('no scenario was run; `npm test` runs everything');
say(failed.length > 0 ? `these checks failed: ${failed.join(', ')}` : 'every check that was run passed');
process.exitCode = failed.length > 0 ? 1 : 0;
