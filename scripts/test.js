// `npm test`: sets up what is missing, and runs every check even if an earlier one fails.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, openSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ensureChromium } from './chromium.js';
import { ensureBuild, ensurePackages, root, run, say, withTools } from './set-up.js';

const RESULTS = join(root, 'test-results');
const UNIT_REPORT = 'test-results/vitest.json';
const SCENARIO_REPORT = 'test-results/cucumber.json';
/** Each keeps one core busy at most, so they run side by side. */
const SOURCE_CHECKS = [
  ['formatting', 'prettier', '--check', '--log-level=warn', '.'],
  ['lint', 'eslint', '.'],
  ['types', 'tsc'],
  ['layers', 'depcruise', 'src'],
  ['unused code', 'knip', '--no-progress'],
];
const TEST_RUNS = [
  ['unit tests', 'vitest', 'run', '--reporter=default', '--reporter=json', `--outputFile=${UNIT_REPORT}`],
  ['scenarios', 'cucumber-js', `--format=json:${SCENARIO_REPORT}`],
];

/** A runner that was killed leaves no report, or an empty one. */
const report = (name) => JSON.parse((existsSync(join(root, name)) && readFileSync(join(root, name), 'utf8')) || 'null');

/** Starts a check beside others. What it prints is shown in one piece when it ends. Gives its name if it fails. */
async function checkAside([name, program, ...args]) {
  const log = join(RESULTS, `${program}.log`);
  const child = spawn(program, args, withTools(openSync(log, 'w')));
  const [status] = await once(child, 'exit').catch((error) => [error.message]);
  say(`checked ${name}${status === 0 ? '' : `, which ended with ${status}`}`);
  process.stderr.write(readFileSync(log));
  return status === 0 ? [] : [name];
}

ensurePackages();
ensureBuild();
rmSync(RESULTS, { recursive: true, force: true });
mkdirSync(RESULTS);

const sourceChecks = Promise.all(SOURCE_CHECKS.map(checkAside));
await ensureChromium();
const failedChecks = (await sourceChecks).flat();
for (const [name, program, ...args] of TEST_RUNS) {
  say(`running the ${name}`);
  if (!run(program, args)) failedChecks.push(name);
}

const outcomes = [
  ...(report(UNIT_REPORT)?.testResults ?? []).flatMap((file) => file.assertionResults.map((test) => [test])),
  ...(report(SCENARIO_REPORT) ?? []).flatMap(({ elements }) => elements.map(({ steps }) => steps.map((s) => s.result))),
].map((steps) => steps.every(({ status }) => status === 'passed'));
const passed = outcomes.filter(Boolean).length;

if (failedChecks.length > 0) say(`these checks failed: ${failedChecks.join(', ')}`);
console.log(`${passed} passed, ${Math.max(outcomes.length - passed, failedChecks.length)} failed`);
process.exitCode = failedChecks.length > 0 ? 1 : 0;
