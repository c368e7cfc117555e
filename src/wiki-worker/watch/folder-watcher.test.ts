// What nsfw does on each system is played back here as its sources have it.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { tempFolder } from '../../testing/temp-folder.ts';
import { interceptFs } from '../../testing/wiki-faults.ts';
import { FolderWatcher } from './folder-watcher.ts';

const MODIFIED = 2;

function setUp(platform: NodeJS.Platform, refusal?: Error) {
  const system = vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  onTestFinished(() => system.mockRestore());
  const root = tempFolder();
  const calls: string[] = [];
  const heard: string[] = [];
  const start = vi.fn().mockResolvedValue({
    start: () => (refusal ? Promise.reject(refusal) : Promise.resolve(calls.push('start'))),
    stop: () => Promise.resolve(calls.push('stop')),
  });
  const listener = { changed: (paths: string[]) => heard.push(...paths), uncertain: vi.fn(), overrun: vi.fn() };
  const watcher = new FolderWatcher(listener, start);
  const update = (holes: string[] = [], renew = false): Promise<boolean> =>
    watcher.update({ trees: new Map([[root, holes.map((hole) => join(root, hole))]]), singles: new Set() }, renew);
  const modify = (folder: string, file: string): void =>
    start.mock.lastCall[1]([{ action: MODIFIED, directory: join(root, folder), file }]);
  return { root, calls, heard, listener, watcher, update, modify, options: () => start.mock.lastCall[2] };
}

test.each([
  ['darwin', true],
  ['linux', true],
  ['win32', false],
] as const)('on %s, whether a modified folder is news is %s', async (platform, isNews) => {
  const { root, heard, update, modify } = setUp(platform);
  await update();
  mkdirSync(join(root, 'moved in'));
  modify('', 'moved in');
  expect(heard).toEqual(isNews ? [join(root, 'moved in')] : []);
});

test.each(['darwin', 'win32'] as const)(
  'on %s, leaving out a folder hides no name that begins like it',
  async (platform) => {
    const { root, heard, update, modify, options } = setUp(platform);
    await update(['files']);
    expect(options().excludedPaths).toEqual([]);
    modify('files', 'film.mp4');
    modify('files to read', 'A.tid');
    expect(heard).toEqual([join(root, 'files to read', 'A.tid')]);
  },
);

test('a watch ends before its successor begins, and is renewed when what it leaves out changes', async () => {
  const { root, calls, update, options } = setUp('linux');
  expect([await update(['link']), await update(['link'])]).toEqual([true, false]);
  expect(options().excludedPaths).toEqual([join(root, 'link')]);
  await update(['link'], true);
  await update([]);
  expect(calls).toEqual(['start', 'stop', 'start', 'stop', 'start']);
});

test.each(['Buffer filled up and service needs a restart', 'Service shutdown: root path changed (renamed or deleted)'])(
  'after %j the folder is listed and watched again at once, with no complaint',
  async (message) => {
    const { listener, watcher, update, options } = setUp('win32');
    await update();
    options().errorCallback(new Error(message));
    expect(listener.uncertain).toHaveBeenCalledOnce();
    expect([watcher.problems(), await update()]).toEqual([[], true]);
  },
);

test('a watch that cannot even start at the system’s limit names the limit', async () => {
  const { root, watcher, update } = setUp('linux', new Error('NSFW was unable to start watching that directory.'));
  interceptFs('watch', root, () => {
    throw Object.assign(new Error('No watch is left.'), { code: 'ENOSPC' });
  });
  await update();
  expect(watcher.problems()).toEqual([{ code: 'watch-limit', details: { path: root } }]);
});
