// `npm test`: sets up what is missing, and runs every check even if an earlier one fails.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ensureChromium } from './chromium.js';
import { ensureBuild, ensurePackages, root, run, say } from './set-up.js';

const UNIT_REPORT = 'test-results/vitest.json';
const SCENARIO_REPORT = 'test-results/cucumber.json';
const CHECKS = [
  ['formatting', 'prettier', '--check', '--log-level=warn', '.'],
  ['lint', 'eslint', '.'],
  ['types', 'tsc'],
  ['layers', 'depcruise', 'src'],
  ['unused code', 'knip', '--no-progress'],
  ['unit tests', 'vitest', 'run', '--reporter=default', '--reporter=json', `--outputFile=${UNIT_REPORT}`],
  ['scenarios', 'cucumber-js', `--format=json:${SCENARIO_REPORT}`],
];

/** A runner that was killed leaves no report, or an empty one. */
const report = (name) => JSON.parse((existsSync(join(root, name)) && readFileSync(join(root, name), 'utf8')) || 'null');

ensurePackages();
ensureBuild();
await ensureChromium();
rmSync(join(root, 'test-results'), { recursive: true, force: true });

const failedChecks = CHECKS.filter(([name, program, ...args]) => {
  say(`checking ${name}`);
  return !run(program, args);
}).map(([name]) => name);

const outcomes = [
  ...(report(UNIT_REPORT)?.testResults ?? []).flatMap((file) => file.assertionResults.map((test) => [test])),
  ...(report(SCENARIO_REPORT) ?? []).flatMap(({ elements }) => elements.map(({ steps }) => steps.map((s) => s.result))),
].map((steps) => steps.every(({ status }) => status === 'passed'));
const passed = outcomes.filter(Boolean).length;

if (failedChecks.length > 0) say(`these checks failed: ${failedChecks.join(', ')}`);
console.log(`${passed} passed, ${Math.max(outcomes.length - passed, failedChecks.length)} failed`);
process.exitCode = failedChecks.length > 0 ? 1 : 0;
