// `npm test`: sets up what is missing, and runs every check even if an earlier one fails.
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ensureChromium } from './chromium.js';
import { planScenarios } from './scenario-runs.js';
import { ensureBuild, ensurePackages, root, run, say } from './set-up.js';
import { checkSource } from './source-checks.js';

const RESULTS = join(root, 'test-results');
const UNIT_REPORT = 'test-results/vitest.json';

/** A runner that was killed leaves no report, or an empty one. */
const report = (name) => JSON.parse((existsSync(join(root, name)) && readFileSync(join(root, name), 'utf8')) || 'null');

ensurePackages();
ensureBuild();
rmSync(RESULTS, { recursive: true, force: true });
mkdirSync(RESULTS);
await ensureChromium();
const { runs, isDesktop, summary } = planScenarios();

const failedChecks = await checkSource();
if (process.env.ROCKPOOL_HOST === 'desktop' && !isDesktop) failedChecks.push('running on Electron');

say('running the unit tests');
if (!run('vitest', ['run', '--reporter=default', '--reporter=json', `--outputFile=${UNIT_REPORT}`]))
  failedChecks.push('unit tests');
const tests = (report(UNIT_REPORT)?.testResults ?? []).flatMap((file) => file.assertionResults);
const outcomes = tests.map(({ status }) => status === 'passed');

for (const [index, { name, args, env }] of runs.entries()) {
  const file = `test-results/cucumber-${index + 1}.json`;
  say(`running the ${name}`);
  const hasPassed = run('cucumber-js', [...args, `--format=json:${file}`], env);
  const scenarios = (report(file) ?? []).flatMap(({ elements }) => elements);
  if (!hasPassed || scenarios.length === 0) failedChecks.push(name);
  outcomes.push(...scenarios.map(({ steps }) => steps.every(({ result }) => result.status === 'passed')));
}

const passed = outcomes.filter(Boolean).length;
if (failedChecks.length > 0) say(`these checks failed: ${failedChecks.join(', ')}`);
say(summary);
console.log(`${passed} passed, ${Math.max(outcomes.length - passed, failedChecks.length)} failed`);
process.exitCode = failedChecks.length > 0 ? 1 : 0;
