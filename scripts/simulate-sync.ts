// Runs the sync simulation at length: node scripts/simulate-sync.ts [STEPS] [SEED]
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { simulate } from '../src/testing/git-simulation.ts';

const [steps = 1000, seed = 1] = process.argv.slice(2).map(Number);
if (![steps, seed].every((number) => Number.isInteger(number) && number >= 0)) {
  console.error('Usage: node scripts/simulate-sync.ts [STEPS] [SEED]');
  process.exit(2);
}

const root = realpathSync(mkdtempSync(join(tmpdir(), 'rockpool-simulation-')));
console.error(`The repositories are in ${root}, and stay there if a check fails.`);
const start = performance.now();
const report = await simulate(root, seed, steps);
console.log(JSON.stringify({ steps, seed, ...report, seconds: Math.round((performance.now() - start) / 1000) }));
rmSync(root, { recursive: true });
