import { expect, test } from 'vitest';
import { simulate } from '../../testing/git-simulation.ts';
import { tempFolder } from '../../testing/temp-folder.ts';

test(
  'three devices that edit, sync and are killed at random converge, and lose or leak no word',
  { timeout: 240_000 },
  async () => {
    const report = await simulate(tempFolder(), 1, 70);
    for (const kind of [
      'wordEdits',
      'lineEdits',
      'overwrites',
      'fromTemplate',
      'renames',
      'deletes',
      'kills',
      'conflicts',
    ])
      expect(report[kind], kind).toBeGreaterThan(0);
  },
);
