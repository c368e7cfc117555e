import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { DAMAGE } from '../../testing/damage.ts';
import { hurryClock } from '../../testing/fast-clock.ts';
import { filesUnder, fingerprintOf, putFile, putWiki } from '../../testing/files.ts';
import {
  cloneDevice,
  gitIn,
  initIn,
  jobFor,
  makeDevice,
  makeRemote,
  syncDevice,
  testContext,
  textsOf,
  twoDevices,
} from '../../testing/git-devices.ts';
import { syncAndKill } from '../../testing/git-kill.ts';
import { tempFolder } from '../../testing/temp-folder.ts';
import { clone } from './commands/clone.ts';
import { backUp } from './sync.ts';

const note = (title, text) => ({ [`tiddlers/${title}.tid`]: `title: ${title}\n\n${text}` });
const write = (device, title, text) => putFile(join(device, `tiddlers/${title}.tid`), `title: ${title}\n\n${text}`);
const backUpDevice = (folder) => backUp(testContext(), jobFor(folder));
const pair = () => twoDevices(tempFolder(), note('Plan', 'one\n\ntwo\n\nthree'));

/** Does something the first time that a sync reaches a step. */
function atStep(wanted, action) {
  let isDone = false;
  return { onProgress: ({ step }) => void (step === wanted && !isDone && ((isDone = true), action())) };
}

describe('a backup', () => {
  test('needs no identity, names the notes, and leaves out drafts and litter', async () => {
    const wiki = initIn(putWiki(tempFolder(), { ...note('Old', 'o'), ...note('Gone', 'g'), ...note('Plan', 'p') }));
    await backUpDevice(wiki);
    putWiki(wiki, { ...note('New', 'o'), ...note('Plan', 'draft.of is only a word here'), ...note('-x', 'dash') });
    for (const title of ['Old', 'Gone']) rmSync(join(wiki, `tiddlers/${title}.tid`));
    putWiki(wiki, {
      'tiddlers/草稿.tid': 'draft.of: Plan\ntitle: 草稿\n\nunfinished',
      'tiddlers/.DS_Store': 'x',
      'tiddlers/.rockpool-1-ab.swp': 'x',
    });
    expect(await backUpDevice(wiki)).toMatchObject({ committed: true });
    expect(gitIn(wiki, 'log', '-1', '--format=%an: %s')).toBe(
      'Rockpool: Delete Gone; Rename Old → New; Edit Plan; Add -x',
    );
    expect(gitIn(wiki, 'ls-tree', '--name-only', 'HEAD:tiddlers')).toBe('-x.tid\nNew.tid\nPlan.tid');
    expect(await backUpDevice(wiki)).toMatchObject({ committed: false });

    gitIn(wiki, 'config', 'user.name', 'Own Name');
    for (let number = 0; number < 400; number++) write(wiki, `Note ${number}`, number);
    await backUpDevice(wiki);
    expect(gitIn(wiki, 'log', '-1', '--format=%an: %s')).toMatch(/^Own Name: Add Note 0, Note 1, .{20,50} \(\+39\d\)$/);
  });
});

describe('a sync', () => {
  test('fills an empty remote, and joins a wiki on master to one on main', async () => {
    const root = tempFolder();
    const remote = makeRemote(join(root, 'remote.git'), 'master');
    const a = makeDevice(join(root, 'a'), remote, note('A', 'a'), 'main');
    const b = makeDevice(join(root, 'b'), remote, note('B', 'b'), 'master');
    for (const device of [a, b, a]) await syncDevice(device);
    expect(gitIn(remote, 'branch', '--format=%(refname:short)')).toBe('main');
    const c = await clone(testContext(), remote, join(root, 'c'), null);
    for (const device of [a, b, c]) expect(textsOf(device)).toEqual({ A: 'a', B: 'b' });
    expect(await syncDevice(c)).toMatchObject({ committed: false, pulled: false, pushed: false });
  });

  test('merges again when its push loses a race', async () => {
    const { a, b, remote } = await pair();
    write(a, 'Plan', 'ONE\n\ntwo\n\nthree');
    write(b, 'Plan', 'one\n\ntwo\n\nTHREE');
    gitIn(b, 'commit', '-qam', 'The winner');
    expect(
      await syncDevice(
        a,
        atStep('pushing', () => gitIn(b, 'push', '-q')),
      ),
    ).toMatchObject({ pulled: true, pushed: true });
    expect(gitIn(remote, 'show', 'main:tiddlers/Plan.tid')).toContain('ONE\n\ntwo\n\nTHREE');
    expect(gitIn(remote, 'log', '--format=%s')).toContain('The winner');
  });

  test('keeps what is saved while it merges, and leaves an open draft and a file’s permissions alone', async () => {
    const { a, b } = await pair();
    write(b, 'Plan', 'one\n\ntwo\n\nTHREE');
    write(b, 'Idea', 'theirs');
    await syncDevice(b);
    putFile(join(a, 'tiddlers/Draft.tid'), 'draft.of: Plan\ntitle: Draft\n\ntyping');
    chmodSync(join(a, 'tiddlers/Plan.tid'), 0o600);
    const save = () => putWiki(a, { ...note('Plan', 'ONE\n\ntwo\n\nthree'), ...note('Idea', 'mine') });
    await syncDevice(a, atStep('merging', save));
    await syncDevice(b);
    expect(textsOf(b)).toEqual({ Plan: 'ONE\n\ntwo\n\nTHREE', Idea: 'mine\n\ntheirs' });
    expect(textsOf(a)).toEqual({ ...textsOf(b), Draft: 'typing' });
    expect(statSync(join(a, 'tiddlers/Plan.tid')).mode & 0o777).toBe(0o600);
  });

  test('keeps what another program saves after the last look at a file, just before it would be replaced', async () => {
    const { a, b } = await pair();
    putWiki(b, { ...note('Plan', 'one\n\ntwo\n\nTHREE'), ...note('Zebra', 'arrives first') });
    await syncDevice(b);
    // Git runs this filter while it writes out the new files, which is after the files on disk were compared.
    putFile(join(a, '.git/edited'), 'title: Plan\n\nONE\n\ntwo\n\nthree');
    putFile(join(a, '.git/info/attributes'), 'Plan.tid filter=editor');
    gitIn(a, 'config', 'filter.editor.smudge', 'mv .git/edited tiddlers/Plan.tid; cat');
    for (const device of [a, b]) await syncDevice(device);
    expect(textsOf(b)).toEqual({ Plan: 'ONE\n\ntwo\n\nTHREE', Zebra: 'arrives first' });
  });

  test('replaces a link by a folder without writing through it', async () => {
    const { a, b } = await pair();
    const outside = putWiki(tempFolder());
    symlinkSync(outside, join(b, 'link'));
    for (const device of [b, a]) await syncDevice(device);
    rmSync(join(b, 'link'));
    putFile(join(b, 'link/file'), 'inside');
    for (const device of [b, a]) await syncDevice(device);
    expect(readFileSync(join(a, 'link/file'), 'utf8')).toBe('inside');
    expect(filesUnder(outside)).toEqual(['tiddlywiki.info']);
  });

  test('commits although the remote’s drive is away, and tells a refused push', async () => {
    const { a, remote } = await pair();
    renameSync(remote, `${remote}.away`);
    write(a, 'Plan', 'offline');
    await expect(syncDevice(a)).rejects.toMatchObject({ code: 'git-offline' });
    expect(gitIn(a, 'log', '-1', '--format=%s')).toBe('Edit Plan');
    renameSync(`${remote}.away`, remote);
    putFile(join(remote, 'hooks/pre-receive'), '#!/bin/sh\necho The branch is protected\nexit 1');
    chmodSync(join(remote, 'hooks/pre-receive'), 0o755);
    await expect(syncDevice(a)).rejects.toMatchObject({
      code: 'git-push-refused',
      message: expect.stringContaining('is protected'),
    });
  });
});

describe('recovery', () => {
  const compiled = mkdtempSync(join(tmpdir(), 'rockpool-test-cache-'));
  afterAll(() => rmSync(compiled, { recursive: true, force: true }));

  test.each([
    ['before the first commit moves the branch', { at: 'git update-ref', count: 1 }],
    ['before any file is replaced', { at: 'rename', count: 2 }],
    ['with half of the files replaced', { at: 'rename', count: 3 }],
    ['with the files replaced and the branch not moved', { at: 'git update-ref', count: 2 }],
    ['before the push', { at: 'git push', count: 1 }],
  ])('after a kill %s, and further edits, nothing is lost, reverted or in conflict', async (_name, point) => {
    const { a, b } = await twoDevices(tempFolder(), {
      ...note('A', '1\n\n2\n\n3'),
      ...note('B', '4\n\n5\n\n6'),
      ...note('Gone', 'x'),
    });
    putWiki(b, { ...note('A', 'theirs\n\n2\n\n3'), ...note('B', 'theirs\n\n5\n\n6') });
    rmSync(join(b, 'tiddlers/Gone.tid'));
    await syncDevice(b);
    write(a, 'Mine', 'mine');
    expect(await syncAndKill(a, point, compiled)).toBe(true);
    // Where a file has arrived, its new line is edited, which only the right base merges without a conflict.
    const edited = {};
    for (const title of ['A', 'B']) {
      const text = textsOf(a)[title];
      edited[title] = text.startsWith('theirs')
        ? text.replace('theirs', 'theirs, edited')
        : `${text.replace(/^\d/, 'theirs')}\n\nlater`;
      write(a, title, text.startsWith('theirs') ? edited[title] : `${text}\n\nlater`);
    }
    for (const device of [a, b]) await syncDevice(device);
    expect(textsOf(b)).toEqual({ ...edited, Mine: 'mine' });
    expect(gitIn(a, 'status', '--porcelain')).toBe('');
  });

  test('after a kill between a renamed note’s new file and its old one, an edit of the old one follows the note', async () => {
    const { a, b } = await twoDevices(tempFolder(), note('Old', 'one\ntwo'));
    rmSync(join(b, 'tiddlers/Old.tid'));
    write(b, 'New', 'one\ntwo');
    await syncDevice(b);
    expect(await syncAndKill(a, { at: 'rename', count: 4 }, compiled)).toBe(true);
    expect(Object.keys(textsOf(a)).sort()).toEqual(['New', 'Old']);
    write(a, 'Old', 'one\ntwo\nthree');
    await syncDevice(a);
    expect(textsOf(a)).toEqual({ New: 'one\ntwo\nthree' });
  });

  test('after a kill between a new note’s two files, a note made with its title is merged with it', async () => {
    const { a, b } = await pair();
    putWiki(b, { 'tiddlers/N.txt': 'theirs', 'tiddlers/N.txt.meta': 'title: N\ntype: text/plain' });
    await syncDevice(b);
    expect(await syncAndKill(a, { at: 'rename', count: 4 }, compiled)).toBe(true);
    expect(filesUnder(join(a, 'tiddlers'))).toEqual(['N.txt.meta', 'Plan.tid']);
    putWiki(a, { 'tiddlers/N.tid': 'title: N\ntype: text/plain\n\nmine' });
    await syncDevice(a);
    expect(textsOf(a).N).toBe('mine\n\ntheirs');
  });

  test.each(['cut in half', 'replaced by a folder'])(
    'with half of the files replaced, and its journal and locks %s, a sync goes on',
    async (how) => {
      const { a, b } = await twoDevices(tempFolder(), { ...note('A', 'a'), ...note('B', 'b') });
      putWiki(b, { ...note('A', 'theirs'), ...note('B', 'theirs') });
      await syncDevice(b);
      write(a, 'Mine', 'mine');
      expect(await syncAndKill(a, { at: 'rename', count: 3 }, compiled)).toBe(true);
      const own = join(a, '.git', 'rockpool');
      DAMAGE[how](join(own, 'update.json'));
      for (const name of filesUnder(own).filter((file) => file.endsWith('.mutex')))
        DAMAGE[how === 'cut in half' ? 'full of something else' : how](join(own, name));
      for (const device of [a, b]) await syncDevice(device);
      expect(textsOf(b)).toEqual({ A: 'theirs', B: 'theirs', Mine: 'mine' });
    },
  );

  test('a lock that a killed git left is cleared, and one that a live git holds is left alone', async () => {
    const { a } = await pair();
    write(a, 'Plan', 'changed');
    hurryClock(10);
    // It holds the index's lock for as long as its input stays open.
    const live = spawn('git', ['update-index', '--stdin'], { cwd: a });
    onTestFinished(() => void live.kill());
    await expect.poll(() => existsSync(join(a, '.git/index.lock'))).toBe(true);
    await expect(syncDevice(a)).rejects.toMatchObject({ code: 'git-locked' });
    live.kill('SIGKILL');
    await once(live, 'close');
    expect(existsSync(join(a, '.git/index.lock'))).toBe(true);
    putFile(join(a, '.git/refs/heads/main.lock'), '');
    expect(await syncDevice(a)).toMatchObject({ committed: true, pushed: true });
  });

  test.each(['merge', 'rebase'])('a %s that the user started is left alone', async (operation) => {
    const { a, b } = await pair();
    write(b, 'Plan', 'theirs');
    await syncDevice(b);
    write(a, 'Plan', 'mine');
    await backUpDevice(a);
    gitIn(a, 'fetch', '-q');
    expect(() => gitIn(a, operation, 'origin/main')).toThrow();
    const before = fingerprintOf(a);
    await expect(syncDevice(a)).rejects.toMatchObject({ code: 'git-user-at-work', details: { operation } });
    expect(fingerprintOf(a)).toEqual(before);
  });
});

test('in a larger repository, only the wiki is committed and the user’s other work is untouched', async () => {
  const root = tempFolder();
  const remote = makeRemote(join(root, 'remote.git'));
  const a = initIn(join(root, 'a'));
  putWiki(join(a, 'my [wiki]'), note('Plan', 'plan'));
  for (const name of ['staged.c', 'shared.c']) putFile(join(a, name), 'old');
  for (const args of [
    ['add', '.'],
    ['commit', '-qm', 'First'],
    ['remote', 'add', 'origin', remote],
    ['push', '-q', 'origin', 'main'],
  ])
    gitIn(a, ...args);
  const b = cloneDevice(join(root, 'b'), remote);
  const pushFromB = (content) => {
    gitIn(b, 'pull', '-q');
    putFile(join(b, 'shared.c'), content);
    write(join(b, 'my [wiki]'), 'Theirs', content);
    for (const args of [
      ['add', '.'],
      ['commit', '-qm', content],
      ['push', '-q'],
    ])
      gitIn(b, ...args);
  };
  pushFromB('second');
  putFile(join(a, 'staged.c'), 'staged');
  gitIn(a, 'add', 'staged.c');
  putFile(join(a, 'staged.c'), 'and edited');
  putFile(join(a, 'untracked.c'), 'new');
  const wiki = join(a, 'my [wiki]');
  write(wiki, 'Plan', 'edited');

  await syncDevice(wiki);
  expect(gitIn(a, 'status', '--porcelain')).toBe('MM staged.c\n?? untracked.c');
  expect([
    gitIn(a, 'show', ':staged.c'),
    gitIn(remote, 'show', 'main:staged.c'),
    readFileSync(join(a, 'shared.c'), 'utf8'),
  ]).toEqual(['staged', 'old', 'second']);
  expect(textsOf(wiki)).toEqual({ Plan: 'edited', Theirs: 'second' });

  pushFromB('third');
  putFile(join(a, 'shared.c'), 'my work');
  await expect(syncDevice(wiki)).rejects.toMatchObject({ code: 'git-changes-outside', details: { path: 'shared.c' } });
  gitIn(a, 'commit', '-qm', 'Mine', 'shared.c');
  await expect(syncDevice(wiki)).rejects.toMatchObject({ code: 'git-conflict-outside' });
  expect([readFileSync(join(a, 'shared.c'), 'utf8'), textsOf(wiki).Theirs]).toEqual(['my work', 'second']);
});
