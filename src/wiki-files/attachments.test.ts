import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { copyFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { TRASH_MS } from '../domain/limits.ts';
import { filesUnder } from '../testing/files.ts';
import { tempFolder, writeFiles } from '../testing/temp-folder.ts';
import { attachedFile, emptyOldUploads, moveFile } from './attachments.ts';

vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  return { ...real, rename: vi.fn(real.rename), copyFile: vi.fn(real.copyFile) };
});
const fault = (code) => Object.assign(new Error(code), { code });

function onTwoDrives() {
  const root = writeFiles(tempFolder(), { 'here/scan.png': 'bytes' });
  vi.mocked(rename).mockRejectedValueOnce(fault('EXDEV'));
  return { root, move: () => moveFile(join(root, 'here/scan.png'), join(root, 'there/scan.png')) };
}

test('a file moves to another drive whole, and leaves nothing behind', async () => {
  const { root, move } = onTwoDrives();
  await move();
  expect(filesUnder(root)).toEqual(['there/scan.png']);
  expect(readFileSync(join(root, 'there/scan.png'), 'utf8')).toBe('bytes');
});

test('if that drive fills up, the file stays where it was and no part of it is left there', async () => {
  const { root, move } = onTwoDrives();
  vi.mocked(copyFile).mockImplementationOnce((_from, to) => (writeFileSync(to, 'by'), Promise.reject(fault('ENOSPC'))));
  await expect(move()).rejects.toMatchObject({ code: 'write-failed', details: { cause: 'ENOSPC' } });
  expect(filesUnder(root)).toEqual(['here/scan.png']);
  expect(readFileSync(join(root, 'here/scan.png'), 'utf8')).toBe('bytes');
});

test.each([
  ['./files/caf%C3%A9/a.png?v=2', 'café/a.png'],
  ['files/../tiddlers/Diary.tid', undefined],
  ['files/%2e%2e%2ftiddlers/Diary.tid', undefined],
  ['files/100%.png', undefined],
  ['https://example.org/files/a.png', undefined],
])('%s points at the attachment %s', (uri, path) => {
  expect(attachedFile({ title: 'Picture', _canonical_uri: uri })).toBe(path);
});

test('an upload is deleted only once it is as old as the trash keeps things', () => {
  const root = writeFiles(tempFolder(), { old: 'a', recent: 'b' });
  for (const [name, age] of Object.entries({ old: 1.1 * TRASH_MS, recent: 0.9 * TRASH_MS }))
    utimesSync(join(root, name), new Date(), new Date(Date.now() - age));
  emptyOldUploads(root);
  expect(filesUnder(root)).toEqual(['recent']);
});
