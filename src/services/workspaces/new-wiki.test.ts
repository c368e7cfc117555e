import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LANGUAGE_CODES } from '../../domain/languages.ts';
import { createTranslator } from '../../localization/translator.ts';
import { TestWiki } from '../../testing/wiki-harness.ts';
import { createWiki } from './new-wiki.ts';

test.each(LANGUAGE_CODES)('in %s, the welcome note links to four lessons whose examples work', async (language) => {
  const translator = createTranslator(language);
  const wiki = new TestWiki();
  wiki.options.folder = join(wiki.root, 'new');
  createWiki(wiki.options.folder, 'Name', translator);
  const { notes } = (await wiki.open()).worker;
  const titles = await notes.filter(`[[${translator.t('starter.welcome.title')}]links[]is[tiddler]]`);
  const [markers, buttons, tasks, headings] = await Promise.all(titles.map((title) => notes.render(title, 'html')));
  expect(markers).toMatch(/^<p>.*<br>.*rp-indent-1.*<blockquote>/);
  expect(buttons).toContain('<table>');
  expect(tasks).toMatch(/checkbox.*tc-tiddlylink-resolves/s);
  const linked = [...headings.matchAll(/href="[^"]*#(#[^"]+)"/g)].map(([, id]) => decodeURIComponent(id));
  expect(linked.reverse()).toEqual([...headings.matchAll(/ id="([^"]+)"/g)].map(([, id]) => id));
  expect(linked).toHaveLength(2);
});
