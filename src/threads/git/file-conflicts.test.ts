import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { noteAfter } from '../../domain/conflict-places.ts';
import { recordOf } from '../../domain/conflict-record.ts';
import { deviceIdOf } from '../../storage/device.ts';
import { filesUnder, putFile } from '../../testing/files.ts';
import { gitIn, jobFor, notesOf, syncDevice, testContext, twoDevices } from '../../testing/git-devices.ts';
import { tempFolder } from '../../testing/temp-folder.ts';
import { unansweredIn } from '../../wiki-files/arrived-code/arrival.ts';
import { listFileConflicts, readFileConflict, settleFileConflict } from './file-conflicts.ts';
import { requireRepository } from './sync.ts';

const versions = (name, day, time, byte) => ({
  'tiddlers/Plan.tid': `title: Plan\n\nMeet on ${day}.\nTea at ${time}.`,
  'run.sh': `day=${day}\n#\ntime=${time}\n#\nby=${name}\n`,
  'files/a.png': Buffer.from([0x89, 0, byte]),
});

/** The laptop syncs first, so the desk's version stands, and the laptop's is the copy. */
async function clash() {
  const { a: desk, b: laptop } = await twoDevices(tempFolder(), versions('nobody', 'Monday', 'four', 0));
  for (const [folder, name, files] of [
    [laptop, 'laptop', versions('laptop', 'Sunday', 'four', 1)],
    [desk, 'desk', versions('desk', 'Friday', 'five', 2)],
  ]) {
    gitIn(folder, 'config', 'rockpool.device', name);
    for (const [path, content] of Object.entries(files)) putFile(join(folder, path), content);
    await syncDevice(folder);
  }
  await syncDevice(laptop);
  const writers = {
    mine: { device: 'desk', deviceId: deviceIdOf(desk), time: expect.any(Number) },
    theirs: { device: 'laptop', deviceId: deviceIdOf(laptop), time: expect.any(Number) },
  };
  return { laptop, writers, repo: await requireRepository(testContext(), jobFor(laptop)) };
}

test('the device that synced first sees every conflict, knows its own side, and settles files place by place', async () => {
  const { laptop, writers, repo } = await clash();
  const { Plan: note, 'Plan (conflict 1)': copy } = notesOf(laptop);
  expect(recordOf(copy).writers).toEqual(writers);
  expect(noteAfter(note, copy, { keep: 'theirs' }).text).toBe('Meet on Sunday.\nTea at five.');
  expect(await listFileConflicts(repo)).toEqual([
    { path: 'files/a.png', kept: 'files/a (conflict 1).png' },
    { path: 'run.sh', kept: 'run.sh.conflict-1.orig' },
  ]);

  const script = await readFileConflict(repo, 'run.sh.conflict-1.orig');
  expect(recordOf(script.copy).writers).toEqual(writers);
  await settleFileConflict(repo, 'run.sh.conflict-1.orig', script.stamp, { keep: 'picked', picks: ['theirs', 'mine'] });
  expect(readFileSync(join(laptop, 'run.sh'), 'utf8')).toBe('day=Sunday\n#\ntime=five\n#\nby=desk\n');

  const picture = await readFileConflict(repo, 'files/a (conflict 1).png');
  await settleFileConflict(repo, 'files/a (conflict 1).png', picture.stamp, { keep: 'both' });
  expect(filesUnder(join(laptop, 'files')).map((name) => [name, readFileSync(join(laptop, 'files', name))[2]])).toEqual(
    [
      ['a (2).png', 1],
      ['a.png', 2],
    ],
  );
  expect(await listFileConflicts(repo)).toEqual([]);
});

test('settling is refused for a file that has changed since it was shown, or that is no kept version', async () => {
  const { laptop, repo } = await clash();
  const { stamp } = await readFileConflict(repo, 'run.sh.conflict-1.orig');
  putFile(join(laptop, 'run.sh'), 'later');
  for (const kept of ['run.sh.conflict-1.orig', 'run.sh'])
    await expect(settleFileConflict(repo, kept, stamp, { keep: 'theirs' })).rejects.toMatchObject({
      code: 'note-changed',
    });
  expect(readFileSync(join(laptop, 'run.sh'), 'utf8')).toBe('later');
});

test('the other side of a plugin’s file asks before it runs', async () => {
  const path = 'plugins/p/m.js';
  const module = (word) =>
    `/*\\\ntitle: $:/m.js\ntype: application/javascript\nmodule-type: startup\n\\*/\nrun("${word}");`;
  const { a, b } = await twoDevices(tempFolder(), {
    'plugins/p/plugin.info': '{"title":"$:/p"}',
    [path]: module('base'),
  });
  for (const [device, word] of [
    [b, 'theirs'],
    [a, 'mine'],
  ]) {
    putFile(join(device, path), module(word));
    await syncDevice(device);
  }
  const [repo, kept] = [await requireRepository(testContext(), jobFor(a)), `${path}.conflict-1.orig`];
  expect(unansweredIn(repo.gitFolder)).toEqual([]);
  await settleFileConflict(repo, kept, (await readFileConflict(repo, kept)).stamp, { keep: 'theirs' });
  expect(unansweredIn(repo.gitFolder)).toEqual(['$:/p']);
});
