// With the plugins loaded, whatever does not ask for them is as in stock TiddlyWiki.
import { tests as examples } from 'commonmark-spec';
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { parseFragment } from 'parse5';
import { expect, test } from 'vitest';
import { builtPlugins, startStock, wikiOf } from '../testing/markup-wiki.ts';
import { tempFolder } from '../testing/temp-folder.ts';
import { copyEdition } from '../testing/wiki-stock.ts';
import { speedUpGlobals } from '../wiki-files/kernel/kernel.ts';
import { renderNote } from '../wiki-files/kernel/render-note.ts';

/** The `test` edition reads some of its specs from tw5.com beside it. */
function editions(...names) {
  const folder = tempFolder();
  for (const name of names) copyEdition(name, join(folder, name));
  return join(folder, names[0]);
}

test('TiddlyWiki’s own specs pass', { timeout: 300_000 }, async () => {
  const args = [join(import.meta.dirname, '../testing/markup-specs.ts'), editions('test', 'tw5.com')];
  const { stdout } = await promisify(execFile)(process.execPath, args).catch((error) => error);
  expect(stdout).toMatch(/1537 specs, 0 failures/);
  expect(stdout).toMatch(/Started: .*rockpool-anchors.*rockpool-markdown.*rockpool-markup/);
});

test('every note of tw5.com renders as in stock, heading anchors aside', { timeout: 300_000 }, () => {
  const folder = editions('tw5.com');
  // Two notes list or count the wiki's stylesheets, so stock gets an empty one in the place of each of ours.
  const standIns = builtPlugins().map((plugin) => {
    const styles = { [`${plugin.title}/styles`]: { tags: '$:/tags/Stylesheet' } };
    return { ...plugin, text: JSON.stringify({ tiddlers: styles }) };
  });
  const [stock, ours] = [startStock([folder], standIns), startStock([folder], builtPlugins(), speedUpGlobals)];
  const titles = [...stock.wiki.filterTiddlers('[!is[system]]')];
  let anchors = 0;
  const withoutAnchors = (html) => html.replace(/(<h[1-6][^>]*) id="#[^"]*"/g, (_, tag) => (anchors++, tag));
  const differs = (title) =>
    withoutAnchors(renderNote(ours, title, 'html')) !== withoutAnchors(renderNote(stock, title, 'html'));
  expect(titles.filter(differs)).toEqual([]);
  expect([...ours.wiki.filterTiddlers('[!is[system]]')]).toEqual(titles);
  expect(titles.length).toBe(1743);
  expect(anchors).toBeGreaterThan(1000);

  // A vocabulary brings its own loops and limits, which must not change how real notes are read.
  const treeOf = (title, type) => JSON.stringify(ours.wiki.parseText(type, ours.wiki.getTiddlerText(title)).tree);
  const wikitext = [
    ...ours.wiki.filterTiddlers(
      '[all[shadows+tiddlers]] :filter[get[type]else[text/vnd.tiddlywiki]match[text/vnd.tiddlywiki]]',
    ),
  ];
  const isReadOtherwise = (title) =>
    treeOf(title, 'text/vnd.tiddlywiki; vocab=standard') !== treeOf(title, 'text/vnd.tiddlywiki');
  expect(wikitext.length).toBeGreaterThan(3000);
  expect(wikitext.filter(isReadOtherwise)).toEqual([]);
});

const ADDED_BY_TIDDLYWIKI = ['class', 'target', 'rel'];

/** A tree without what TiddlyWiki adds to every Markdown note: classes, link targets and space between blocks. */
function outline({ childNodes = [] }, isCode = false) {
  const parts = childNodes.map((node) => {
    if (!node.tagName) return node.value ?? '';
    const attributes = node.attrs.filter(({ name }) => !ADDED_BY_TIDDLYWIKI.includes(name));
    const written = attributes.map(({ name, value }) => ` ${name}=${JSON.stringify(value)}`).sort();
    return `<${node.tagName}${written.join('')}>${outline(node, isCode || node.tagName === 'pre')}</${node.tagName}>`;
  });
  return isCode
    ? parts.join('')
    : parts
        .join('')
        .replace(/\n*(<\/?\w[^>]*>)\n*/g, '$1')
        .trim();
}

test('the CommonMark examples that pass with the stock Markdown plugin still pass', () => {
  const passing = ({ wiki }) =>
    examples
      .filter(({ markdown, html }) => {
        const [given, expected] = [markdown, html].map((text) => text.replaceAll('→', '\t'));
        const shown = wiki
          .renderText('text/html', 'text/markdown', given)
          .replace(/^<div class="markdown">|<\/div>$/g, '');
        return outline(parseFragment(shown)) === outline(parseFragment(expected));
      })
      .map(({ number }) => number);
  const stock = passing(wikiOf([], ['tiddlywiki/markdown']));
  const ours = passing(wikiOf(builtPlugins(), ['tiddlywiki/markdown']));
  expect(ours).toEqual(expect.arrayContaining(stock));
  // These counts are in docs/markup.md.
  expect([examples.length, stock.length, ours.length]).toEqual([652, 601, 601]);
});
