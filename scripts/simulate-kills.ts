// Runs the kill simulation at length, on the built worker: node scripts/simulate-kills.ts [KILLS] [SEED]
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { simulateKills } from '../src/testing/kill-simulation.ts';
import { ensureBuild } from './set-up.js';

const [kills = 200, seed = 1] = process.argv.slice(2).map(Number);
if (![kills, seed].every((number) => Number.isInteger(number) && number >= 0)) {
  console.error('Usage: node scripts/simulate-kills.ts [KILLS] [SEED]');
  process.exit(2);
}

ensureBuild();
const root = realpathSync(mkdtempSync(join(tmpdir(), 'rockpool-kills-')));
console.error(`The wiki is in ${root}, and stays there if a check fails.`);
const start = performance.now();
const report = await simulateKills(root, seed, kills);
console.log(JSON.stringify({ kills, seed, ...report, seconds: Math.round((performance.now() - start) / 1000) }));
rmSync(root, { recursive: true });
