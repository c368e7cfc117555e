import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { putFile, putWiki } from '../../testing/files.ts';
import { tempFolder } from '../../testing/temp-folder.ts';
import { startTestApp } from '../../testing/test-app.ts';
import { isDocument } from './is-document.ts';

function bench(files = {}) {
  const app = startTestApp();
  const folder = putWiki(join(app.root, 'Notes'), files);
  const { id } = app.workspaces.addFolder(folder);
  const [errors, asked, answers] = [[], [], []];
  const listening = [
    app.windows.commands$({ id: 'w', kind: 'main' }).subscribe(({ error }) => errors.push(error.code)),
    app.questions.current$('w').subscribe((question) => {
      if (!question) return;
      asked.push(question.scheme);
      queueMicrotask(() => app.questions.answer('w', question.id, answers.shift()));
    }),
  ];
  onTestFinished(() => listening.forEach((one) => one.unsubscribe()));
  const open = (link) =>
    app.links.open(link.replace('WIKI/', `rockpool-wiki://${id}/`), { windowId: 'w', workspaceId: id });
  return { app, folder, open, errors, asked, answers };
}

test('a yes is remembered for its scheme alone, and a no for none', async () => {
  const { app, open, asked, answers } = bench();
  answers.push(null, '', null);
  for (const link of ['zotero://1', 'zotero://2', 'zotero://3', 'obsidian://4', 'https://example.org/'])
    await open(link);
  expect(asked).toEqual(['zotero', 'zotero', 'obsidian']);
  expect(app.host.openExternal.mock.calls.flat()).toEqual(['zotero://2', 'zotero://3', 'https://example.org/']);
});

test('a link within the wiki cannot lead out of its folder unasked', async () => {
  const { app, open, errors, asked } = bench();
  putFile(join(app.root, 'secret.txt'), 'text');
  await open('WIKI/files/..%2F..%2Fsecret.txt');
  expect([errors, asked, app.host.reveal.mock.calls]).toEqual([['link-refused'], [], []]);
});

test('a program is not opened even once its scheme is allowed, and its folder is shown instead', async () => {
  const { app, folder, open, errors } = bench({ 'files/setup.exe': 'MZ' });
  app.preferences.set({ linkSchemes: ['file'] });
  symlinkSync(join(folder, 'files/setup.exe'), join(folder, 'paper.pdf'));
  for (const link of ['file://./files/setup.exe', 'file://./paper.pdf', 'WIKI/paper.pdf']) await open(link);
  expect(errors).toEqual(Array(3).fill('link-not-a-document'));
  expect(app.host.reveal.mock.calls.flat()).toEqual(Array(3).fill(join(folder, 'files')));
});

test('what the system cannot open is said in the window', async () => {
  const { app, open, errors } = bench({ 'files/a.txt': 'text' });
  app.host.reveal.mockRejectedValue(new Error('No program'));
  await open('WIKI/files/a.txt');
  expect(errors).toEqual(['link-failed']);
});

test.each([
  ['Paper.PDF', '%PDF-1.7', true],
  ['empty.txt', '', true],
  ['notes.md', '# MZ and #!/bin/sh are only words here', true],
  ['names.csv', 'MZ,Mozambique', true],
  ['run.sh', 'echo', false],
  ['run.pdf.bat', 'echo', false],
  ['Tool.AppImage', 'x', false],
  ['macros.docm', 'PK', false],
  ['shortcut.lnk', 'L', false],
  ['no extension', 'text', false],
  ['script.txt', '#!/bin/sh', false],
  ['binary.png', '\x7fELF\x02', false],
  ['binary.pdf', Buffer.from('4d5a900003', 'hex'), false],
  ['launcher.pdf', '# A comment\n\n[Desktop Entry]\nExec=sh', false],
])('%s holding %j is a document: %s', async (name, content, expected) => {
  const path = join(tempFolder(), name);
  putFile(path, content);
  expect(await isDocument(path)).toBe(expected);
});

test('a folder that macOS would start is no document there', async () => {
  const path = join(tempFolder(), 'Tool.app');
  mkdirSync(path);
  expect([await isDocument(path, 'darwin'), await isDocument(path, 'linux')]).toEqual([false, true]);
});
