// The checks that read the source without running it. They need the packages, but no build.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { say, withTools } from './set-up.js';

/** It has no cache: with types, one file's findings depend on others, which ESLint's cache does not follow. */
const LINT = ['lint', 'eslint', '.'];
/** Not the usual place, which any run of Prettier without a cache empties. */
const PRETTIER_CACHE = ['--cache', '--cache-strategy=content', '--cache-location=node_modules/.cache/formatting/cache'];
/** Together they take about as long as the lint, so they take turns beside it. The cache of tsc is set in tsconfig.json. */
const OTHERS = [
  ['types', 'tsc'],
  ['formatting', 'prettier', '--check', ...PRETTIER_CACHE, '--log-level=warn', '.'],
  ['layers', 'depcruise', 'src'],
  ['unused code', 'knip', '--no-progress'],
];

/**
 * Runs a check beside others. What it prints is shown in one piece when it ends.
 * @param {string[]} check its name, its program and the arguments
 * @returns {Promise<string[]>} its name if it fails
 */
async function runCheck([name, program, ...args]) {
  const child = spawn(program, args, { ...withTools(2), stdio: ['ignore', 'pipe', 'pipe'] });
  const output = [];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => output.push(chunk));
  const [status, signal] = await once(child, 'close').catch((error) => [error.message]);
  say(`checked ${name}${status === 0 ? '' : `, which ended with ${status ?? signal}`}`);
  process.stderr.write(Buffer.concat(output));
  return status === 0 ? [] : [name];
}

/**
 * Runs every check of the source, even if one fails.
 * @param {string[][]} more further checks, which start as soon as only the lint is left
 * @returns {Promise<string[]>} the names of those that failed
 */
export async function checkSource(more = []) {
  const lint = runCheck(LINT);
  const failed = [];
  for (const check of [...OTHERS, ...more]) failed.push(...(await runCheck(check)));
  return [...(await lint), ...failed];
}
