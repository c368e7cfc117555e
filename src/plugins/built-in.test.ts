import { expect, test } from 'vitest';
import { writeFiles } from '../testing/temp-folder.ts';
import { TestWiki, tid } from '../testing/wiki-harness.ts';
import { viewNotes } from '../testing/view-notes.ts';

const title = '$:/plugins/rockpool/markup';
const script = {
  type: 'application/javascript',
  'module-type': 'startup',
  text: 'throw new Error("The old copy ran.")',
};
const oldCopy = {
  title,
  'plugin-type': 'plugin',
  type: 'application/json',
  text: JSON.stringify({ tiddlers: { script } }),
};
const NOTE = { 'A.tid': tid('A', 'a\nb', 'type: text/vnd.tiddlywiki; vocab=notes') };
const workspace = (settings) => ({
  id: 'w1',
  name: 'W',
  readOnly: false,
  isTrusted: true,
  excludedPlugins: [],
  ...settings,
});

test.each([
  ['a note', { 'tiddlers/copy.json': JSON.stringify([oldCopy]) }],
  [
    'a plugin folder',
    {
      'plugins/markup/plugin.info': JSON.stringify({ title }),
      'plugins/markup/s.json': JSON.stringify([{ title: 's', ...script }]),
    },
  ],
])('a wiki’s own copy of a plugin in %s gives way, and needs no trust', async (_where, files) => {
  const wiki = new TestWiki(NOTE);
  writeFiles(wiki.folder, files);
  wiki.options.workspace = workspace({ isTrusted: false });
  await wiki.open();
  expect(await wiki.worker.notes.render('A', 'html')).toBe('<p>a<br>b</p>');
  expect(JSON.stringify(await viewNotes(wiki.worker.view))).not.toContain('The old copy ran.');
});

test('a workspace can leave a plugin out', async () => {
  const wiki = new TestWiki(NOTE);
  wiki.options.workspace = workspace({ excludedPlugins: [title] });
  expect(await (await wiki.open()).worker.notes.render('A', 'html')).toBe('<p>a\nb</p>');
});
