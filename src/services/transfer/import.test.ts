import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { filesUnder, putFile } from '../../testing/files.ts';
import { writeFiles } from '../../testing/temp-folder.ts';
import { JobFolder } from '../../testing/transfer-jobs.ts';
import { PIXEL } from '../../testing/transfer-site.ts';
import { bootStock } from '../../testing/wiki-stock.ts';
import { renderMarkdown } from './jobs.ts';

const page = (body) => `<!doctype html><html><head></head><body>${body}</body></html>`;
const store = (notes) =>
  `<script class="tiddlywiki-tiddler-store" type="application/json">${JSON.stringify(notes)}</script>`;
const packed = (gzip, format = 1) =>
  page(
    `<script id="rockpool-compressed" type="application/gzip" data-format="${format}">${gzip.toString('base64')}</script>`,
  );
const NOTE = { title: 'Café <1>', tags: '[[a b]]', text: '\nx < y & "z" 日本' };

function withFile(content) {
  const folder = new JobFolder();
  putFile(folder.path('source.html'), content);
  return folder;
}

test.each(['json', 'div'])('a wiki that stock TiddlyWiki saved with a %s store', async (storeAreaFormat) => {
  const folder = new JobFolder().putNotes([NOTE]);
  const { wiki } = await bootStock(folder.path('wiki'));
  const options = { variables: { storeAreaFormat } };
  putFile(folder.path('a.html'), wiki.renderText('text/plain', 'text/vnd.tiddlywiki', '{{$:/core/save/all}}', options));
  const notes = await folder.import('a.html');
  expect(notes[NOTE.title]).toEqual(NOTE);
  expect(Object.keys(notes).filter((title) => /core|boot|sjcl|themes/.test(title))).toEqual([]);
});

test.each([
  ['UTF-16', Buffer.from(`\ufeff${page(store([NOTE]))}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${page(store([NOTE]))}`, 'utf16le').swap16()],
  ['a later store over an earlier one', page(store([{ ...NOTE, text: 'old' }]) + store([NOTE]))],
  ['a store beside a commented one', page(`${store([NOTE])}<!-- ${store([{ title: 'No' }])} -->`)],
  ['a JSON list', JSON.stringify([NOTE])],
  ['one tiddler as JSON', JSON.stringify(NOTE)],
  ['JSON by title', JSON.stringify({ [NOTE.title]: NOTE })],
  ['TiddlyWeb’s JSON', JSON.stringify([{ title: NOTE.title, tags: ['a b'], fields: { text: NOTE.text } }])],
])('reads %s', async (_name, content) => {
  expect(await withFile(content).import('source.html')).toEqual({ [NOTE.title]: NOTE });
});

test('a Classic wiki keeps its markup and its title, and renders', async () => {
  const folder = withFile(
    page(`<script>var marker = '<div id="storeArea">';</script>
<div id="shadowArea"><div title="PageTemplate"><pre>shadow</pre></div></div>
<div id="storeArea">
<div title="SiteTitle" modified="200801021530"><pre>Old site</pre></div>
<div tiddler="Older" tags="a [[b c]]">one\\ntwo \\s &lt;3 ''bold''</div>
</div>`),
  );
  const notes = await folder.import('source.html', undefined, 'wiki');
  expect(Object.keys(notes).sort()).toEqual(['$:/SiteTitle', 'Older', 'SiteTitle']);
  expect(notes.Older).toEqual({
    title: 'Older',
    tags: 'a [[b c]]',
    type: 'text/x-tiddlywiki',
    text: "one\ntwo \\ <3 ''bold''",
  });
  expect(await renderMarkdown(folder.context, folder.source, 'Older')).toContain('**bold**');
});

test('nothing in the file runs, and it cannot help itself to other files', async () => {
  const folder = new JobFolder();
  const text = `require('fs').writeFileSync(${JSON.stringify(folder.path('ran'))}, '')`;
  const notes = [
    { title: 'code', type: 'application/javascript', 'module-type': 'startup', text },
    { title: '../../up', type: 'image/png', _canonical_uri: '../outside.png' },
    { title: 'key', type: 'image/png', _canonical_uri: 'key.txt' },
    { title: 'near', type: 'image/png', _canonical_uri: 'images/near.png' },
  ];
  const neighbours = { 'outside.png': 'x', 'in/key.txt': 'x', 'in/images/near.png': 'x' };
  writeFiles(folder.root, { 'in/a.html': page(`<script>${text}</script>${store(notes)}`), ...neighbours });
  expect((await folder.import('in/a.html')).near._canonical_uri).toBe('files/images/near.png');
  expect(filesUnder(folder.path('imported/files'))).toEqual(['images/near.png']);
  expect(folder.warnings.map(({ details }) => details.title)).toEqual(['../../up', 'key']);
  expect(readdirSync(folder.root).sort()).toEqual(['imported', 'in', 'outside.png']);
});

describe('a failed import', () => {
  // Many small members make a bomb whose last bytes claim a harmless size.
  const megabytes = gzipSync(Buffer.alloc(10 * 1024 * 1024));
  const honestBomb = Buffer.concat([...Array(50).fill(megabytes), Buffer.from([0, 0, 0, 0x1e])]);
  test.each([
    ['a page that is no wiki', page('<h1>Hello</h1>'), 'import-no-wiki'],
    ['an empty file', '', 'import-no-wiki'],
    ['a picture', Buffer.from(PIXEL, 'base64'), 'import-no-wiki'],
    ['a cut JSON store', page(store([NOTE])).slice(0, -40), 'import-truncated'],
    ['a file cut inside a character', Buffer.from(page(store([NOTE]))).subarray(0, -27), 'import-truncated'],
    ['a cut div store', '<html><div id="storeArea"><div title="a"><pre>x</pre></div><div ti', 'import-truncated'],
    ['a file cut before its store', '<html><meta name="tiddlywiki-version" content="5.4.1">', 'import-truncated'],
    ['cut JSON', '[{"title":"a"},{"title":"b', 'import-truncated'],
    ['a cut compressed file', packed(gzipSync(page(store([NOTE])))).slice(0, -40), 'import-truncated'],
    ['a damaged compressed file', packed(gzipSync(page(store([NOTE]))).fill(7, 20, 30)), 'import-damaged'],
    ['a damaged store', page(store([NOTE]).replace('"tags"', 'tags')), 'import-damaged'],
    ['other JSON', '{"name":"package"}', 'import-untitled'],
    ['a newer format', packed(gzipSync('x'), 2), 'data-too-new'],
    ['a file that says it unpacks past the limit', packed(honestBomb), 'import-too-large'],
    ['a file that hides it', packed(Buffer.concat(Array(50).fill(megabytes))), 'import-too-large'],
    [
      'a field that TiddlyWiki cannot store',
      JSON.stringify([NOTE, { title: 'b', 'a\u0001\n': 'x' }]),
      'note-unstorable',
    ],
  ])('of %s says so, and leaves nothing', async (_name, content, code) => {
    const folder = withFile(content);
    await expect(folder.import('source.html', undefined, 'new/parent/wiki')).rejects.toMatchObject({ code });
    expect(readdirSync(folder.root)).toEqual(['source.html']);
  });

  test('tells a missing password, a wrong one and a cut file apart', async () => {
    const folder = new JobFolder().putNotes([NOTE]);
    await folder.export('a.html', { password: 'right', externalCore: true });
    putFile(folder.path('cut.html'), folder.read('a.html').slice(0, -5000));
    await expect(folder.import('a.html')).rejects.toMatchObject({ code: 'import-needs-password' });
    await expect(folder.import('a.html', 'wrong')).rejects.toMatchObject({ code: 'import-wrong-password' });
    await expect(folder.import('cut.html', 'right')).rejects.toMatchObject({ code: 'import-truncated' });
    expect(existsSync(folder.path('imported'))).toBe(false);
  });

  test('never touches an existing folder', async () => {
    const folder = withFile(JSON.stringify([NOTE]));
    putFile(folder.path('imported/mine.txt'), 'mine');
    await expect(folder.import('source.html')).rejects.toMatchObject({ code: 'folder-not-empty' });
    expect(filesUnder(folder.root)).toEqual(['imported/mine.txt', 'source.html']);
  });

  test('that is cancelled while it writes leaves nothing', async () => {
    const folder = withFile(JSON.stringify(Array.from({ length: 20_000 }, (_note, index) => ({ title: `n${index}` }))));
    folder.context.onNews = (news) => news.type === 'progress' && news.progress.done > 0 && folder.controller.abort();
    await expect(folder.import('source.html')).rejects.toMatchObject({ code: 'cancelled' });
    expect(readdirSync(folder.root)).toEqual(['source.html']);
  });
});

test('an Obsidian vault keeps its front matter, links and pictures', async () => {
  const folder = new JobFolder();
  const code = '`[[Plan|x]]`\n\n```\n[[Plan|x]] #no\n```\n\n    ![[dot.png]]';
  writeFiles(folder.path('vault'), {
    '.obsidian/app.json': '{}',
    'Home.md': `---\ntags: [start, "two words"]\nrating: 1.10\n---\n[[Plan|the plan]], [[Work/Plan]], [[Plan#Next steps]], [[Nick]], [[file name]] #idea\n\n![[dot.png|A dot]] ![[dot.png|30]] ![x](img/dot.png) [y](Work/Plan.md)\n\n![[Plan]]\n\n${code}`,
    'Plan.md': '---\naliases: [Nick]\n---\n## Next steps\n',
    'Work/Plan.md': 'At work, see [[Home]]',
    'file name.md': '---\ntitle: Real title\n---\nText',
    'img/dot.png': Buffer.from(PIXEL, 'base64'),
    'img/paper.pdf': '%PDF',
  });
  putFile(folder.path('elsewhere.md'), 'not in the vault');
  symlinkSync(folder.path('elsewhere.md'), folder.path('vault/link.md'));
  const notes = await folder.import('vault', undefined, 'wiki');
  const titles = Object.keys(notes).filter((title) => !title.startsWith('$:/'));
  expect(titles.sort()).toEqual(['Home', 'Plan', 'Real title', 'Work/Plan', 'dot.png', 'paper.pdf']);
  expect(notes.Home).toMatchObject({ tags: 'start [[two words]] idea', rating: '1.10', type: 'text/markdown' });
  expect(notes.Home.text).toContain(code);
  expect(readFileSync(folder.path(`wiki/${notes['paper.pdf']._canonical_uri}`), 'utf8')).toBe('%PDF');
  expect(folder.warnings).toMatchObject([{ code: 'import-link-skipped' }]);

  const markdown = (await renderMarkdown(folder.context, folder.source, 'Home')).replaceAll(
    `data:image/png;base64,${PIXEL}`,
    'DOT',
  );
  expect(markdown.split('\n\n').slice(0, 3)).toEqual([
    '[the plan](plan.md), [Work/Plan](work-plan.md), [Plan › Next steps](plan.md#next-steps), [Nick](plan.md), [file name](real-title.md) #idea',
    '![A dot](DOT) ![dot.png](DOT) ![x](DOT) [y](work-plan.md)',
    '## Next steps',
  ]);
});
