import { join } from 'node:path';
import { expect, test } from 'vitest';
import { putWiki } from '../../testing/files.ts';
import { startTestApp } from '../../testing/test-app.ts';
import { splitCapture } from './capture.ts';

test.each([
  ['Buy milk', 'Buy milk', ''],
  [' Call\r\n\r\nabout [[it]] ', 'Call', 'about [[it]]'],
  ['See [[Plan]]\nsoon', 'See Plan', 'See [[Plan]]\nsoon'],
  ['$:/SiteTitle', 'SiteTitle', '$:/SiteTitle'],
  ['🐚'.repeat(90), `${'🐚'.repeat(80)}…`, '🐚'.repeat(90)],
])('captured text %# keeps every word', (captured, title, text) => {
  expect(splitCapture(captured)).toEqual({ title, text });
});

test('a capture never replaces a note', async () => {
  const app = startTestApp();
  const { id } = app.workspaces.addFolder(
    putWiki(join(app.root, 'wiki'), { 'tiddlers/Idea.tid': 'title: Idea\n\nold' }),
  );
  const { wikis } = app.connectWindow();
  expect(await wikis.capture(id, 'Idea\nnew')).toBe('Idea 2');
  expect(await wikis.note(id, 'Idea')).toMatchObject({ text: 'old' });
  expect(await wikis.note(id, 'Idea 2')).toMatchObject({ text: 'new', tags: 'Inbox' });
});
