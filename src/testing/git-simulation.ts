// Three devices change one wiki at random, and sync, and are killed while syncing.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Progress } from '../contracts/git-thread.ts';
import { filesUnder, fingerprintOf } from './files.ts';
import { cloneDevice, gitIn, notesOf, syncDevice, twoDevices } from './git-devices.ts';
import { syncAndKill, type KillPoint } from './git-kill.ts';
import { SimulatedWriter, TEMPLATE_FILES } from './simulated-writer.ts';

/** About as many as a sync with a merge starts. */
const MOST_GITS = 40;

async function sync(writer: SimulatedWriter, device: string, isSavedDuring: boolean): Promise<void> {
  let due = isSavedDuring ? writer.pick(['fetching', 'merging', 'merging', 'pushing']) : undefined;
  const onProgress = ({ step }: Progress): void => {
    if (step !== due) return;
    due = undefined;
    writer.count('savesDuringSync');
    writer.change(device);
  };
  const { conflicts } = await syncDevice(device, { onProgress });
  writer.count('conflicts', conflicts.length);
  writer.count('syncs');
  writer.checkPlaces(Object.values(notesOf(device)));
}

async function step(writer: SimulatedWriter, device: string): Promise<void> {
  const roll = writer.random(100);
  if (roll < 68) return writer.change(device);
  if (roll < 90) return sync(writer, device, roll >= 83);
  const point = writer.pick<KillPoint>([
    { at: 'git', count: 1 + writer.random(MOST_GITS) },
    { at: 'git', count: 1 + writer.random(MOST_GITS), delayMs: 1 + writer.random(15) },
    { at: 'rename', count: 1 + writer.random(5) },
  ]);
  writer.count((await syncAndKill(device, point, join(device, '..', 'compiled'))) ? 'kills' : 'syncs');
}

/**
 * Gives how often each thing happened. It throws if the devices differ, a word is lost or is in a note where it must
 * not be, a title is held twice, a conflict marker is left or git finds damage.
 */
export async function simulate(root: string, seed: number, steps: number): Promise<Record<string, number>> {
  const { a, b, remote } = await twoDevices(root, TEMPLATE_FILES);
  const devices = [a, b, cloneDevice(join(root, 'c'), remote)];
  const writer = new SimulatedWriter(seed);
  for (let done = 0; done < steps; done++) await step(writer, writer.pick(devices));
  for (const device of [...devices, a, b]) await sync(writer, device, false);

  for (const device of devices) {
    assert.equal(gitIn(device, 'rev-parse', 'HEAD'), gitIn(remote, 'rev-parse', 'main'));
    assert.equal(gitIn(device, 'status', '--porcelain'), '');
    assert.deepEqual(fingerprintOf(join(device, 'tiddlers')), fingerprintOf(join(a, 'tiddlers')));
  }
  writer.checkNoneLost(Object.values(notesOf(a)));
  for (const name of filesUnder(join(a, 'tiddlers')))
    assert.doesNotMatch(readFileSync(join(a, 'tiddlers', name), 'utf8'), /<{7}|={7}|>{7}/);
  for (const folder of [...devices, remote]) assert.equal(gitIn(folder, 'fsck', '--strict', '--no-dangling'), '');
  return writer.counts;
}
