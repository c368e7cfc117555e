import { cpSync, existsSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { routingRulesSchema } from '../../contracts/notes.ts';
import { EDITIONS } from '../../testing/command.ts';
import { filesUnder, fingerprintOf, putFile } from '../../testing/files.ts';
import { writeFiles } from '../../testing/temp-folder.ts';
import { JobFolder } from '../../testing/transfer-jobs.ts';
import { checkLinks, PIXEL, wholeSite } from '../../testing/transfer-site.ts';
import { publishSite, renderMarkdown } from './jobs.ts';

const TIDES = `\\procedure shout(word) ''<<word>>!''

Tides are <<shout big>>. See [[Moon]], [[its phases|Moon##The phases]], [[Nowhere]] and [[NOAA|https://example.org/noaa]].

!! Heights

|!Port |!Metres |
|Brest | 7.5|

{{Moon}}

\`\`\`js
if (a < b) go();
\`\`\`
`;
const NOTES = [
  { title: '$:/SiteTitle', text: 'Sea & sky' },
  {
    title: 'Tides',
    caption: 'On //tides//',
    tags: 'Sea [[Big things]]',
    status: 'evergreen',
    sources: '[[A book]]',
    created: '20240102030405000',
    modified: '20250607080910000',
    text: TIDES,
  },
  { title: 'Moon', type: 'text/markdown', tags: 'Sea', text: '## The phases\n\n- [x] full\n  1. nested' },
  { title: 'A book', url: 'https://example.org/book' },
  {
    title: 'Pictures',
    text: '[img[A dot|Dot]] [img[Photo]] [img[gone|files/gone.png]] [ext[paper|./files/paper.pdf]]',
  },
  { title: 'Dot', type: 'image/png', text: PIXEL },
  { title: 'Photo', type: 'image/png', _canonical_uri: 'files/a%20b.png' },
];
const FILES = { 'files/a b.png': 'photo', 'files/paper.pdf': 'paper', 'files/unused.png': 'unused' };
const FILTER = 'Tides Moon Pictures';

test('a note is published as a page, as Markdown and as JSON', async () => {
  const folder = new JobFolder().putNotes(NOTES, FILES);
  await folder.publish({ filter: FILTER, baseUrl: 'https://example.org/sea' });
  const at = 'https://example.org/sea';
  const body = `Tides are **big!**. See [Moon](${at}/articles/moon.md), [its phases](${at}/articles/moon.md#the-phases), Nowhere and [NOAA](https://example.org/noaa).

## Heights

| Port | Metres |
| --- | ---: |
| Brest | 7.5 |

## The phases

- [x] full
  1. nested

\`\`\`js
if (a < b) go();
\`\`\``;
  expect(folder.read('site/articles/tides.md')).toBe(`# On tides\n\n${body}\n`);
  expect(await renderMarkdown(folder.context, folder.source, 'Tides')).toBe(body.replaceAll(`${at}/articles/`, ''));
  expect(JSON.parse(folder.read('site/tiddlers/tides.json'))).toEqual({
    title: 'Tides',
    caption: 'On tides',
    status: 'evergreen',
    tags: ['Sea', 'Big things'],
    body_markdown: body,
    sources: [
      { title: 'A book', url: 'https://example.org/book', tiddler: 'A book' },
      { title: 'NOAA', url: 'https://example.org/noaa', tiddler: null },
    ],
    related: { interactive: null, html: `${at}/articles/tides/`, markdown: `${at}/articles/tides.md` },
  });

  const page = folder.read('site/articles/tides/index.html');
  for (const part of [
    '<h1>On tides</h1>',
    '<time datetime="2025-06-07T08:09:10.000Z">7 June 2025</time>',
    '<a href="../../tags/big-things/index.html" class="tag">Big things</a>',
    `<link rel="canonical" href="${at}/articles/tides/">`,
    'type="text/markdown" title="Markdown" href="../tides.md"',
    'href="../moon/index.html##the-phases"',
    'id="#heights"',
  ])
    expect(page).toContain(part);
  expect(JSON.parse(/ld\+json">(.*?)<\/script>/.exec(page)[1])).toMatchObject({
    '@type': 'Article',
    headline: 'On tides',
  });
  expect(folder.read('site/articles/moon/index.html')).toContain(
    'Linked from</h2><ul><li><a href="../tides/index.html">On tides',
  );
  expect(folder.read('site/llms.txt')).toMatch(
    /^# Sea & sky\n\n> 3 notes\n\n## Notes\n\n- \[On tides\]\(https:.*tides\.md\): Tides are big/,
  );
  expect(folder.read('site/llms-full.txt')).toContain(body);
  expect(folder.read('site/sitemap.xml')).toContain(`<loc>${at}/tags/sea/</loc>`);
  expect(folder.read('site/feed.xml')).toContain(`<title>Sea &amp; sky</title>`);
  const assets = filesUnder(folder.path('site')).filter((name) => /^(images|files)/.test(name));
  expect(assets.map((name) => name.replace(/-\w{10}\./, '.'))).toEqual([
    'files/paper.pdf',
    'images/a-b.png',
    'images/dot.png',
  ]);
  expect(checkLinks(folder.path('site')).broken).toEqual([]);
});

test('footnotes and formulas keep their meaning in Markdown', async () => {
  const notes = [
    { title: 'One', type: 'text/markdown', text: 'A[^x] $x^2$\n\n[^x]: First' },
    { title: 'Two', type: 'text/markdown', text: 'B[^x]\n\n[^x]: Second' },
    { title: 'Both', text: '{{One}}\n\n{{Two}}\n' },
  ];
  const info = JSON.stringify({ plugins: ['tiddlywiki/markdown', 'tiddlywiki/katex'] });
  const folder = new JobFolder().putNotes(notes, { 'tiddlywiki.info': info });
  const markdown = await renderMarkdown(folder.context, folder.source, 'Both');
  expect(markdown).toBe('A[^1] $x^2$\n\n[^1]: First\n\nB[^2]\n\n[^2]: Second');
});

test('a vocabulary renders in the page, and travels with the interactive copy', async () => {
  const folder = new JobFolder().putNotes([
    { title: '$:/vocabularies/mine', type: 'application/json', text: '{"extends":"notes"}' },
    { title: 'Poem', type: 'text/vnd.tiddlywiki; vocab=mine', text: 'one\ntwo' },
  ]);
  await folder.publish({ interactive: true });
  expect(folder.read('site/articles/poem/index.html')).toMatch(/one<br>\s*two/);
  expect(folder.read('site/wiki.html')).toContain('{"title":"$:/vocabularies/mine"');
  expect(folder.read('site/wiki.html')).toMatch(/"title":"\$:\/plugins\/rockpool\/markup"/);
});

test('private notes, drafts and sub-wikis appear nowhere', async () => {
  const prying = `{{Zq marked}} {{{ [all[tiddlers]!is[system]get[text]] }}} <<list-links "[all[tiddlers]!is[system]]">>
<<list-links "[list[Tag]] [list[$:/StoryList]]">> <$text text={{$:/config/OriginalTiddlerPaths}}/> <<jsontiddlers "[prefix[Z]]">>`;
  const folder = new JobFolder().putNotes(
    [
      {
        title: 'Prying',
        text: prying.replace('{{Zq marked}}', '<$transclude tiddler={{{ [[Z]addsuffix[q marked]] }}}/>'),
      },
      { title: 'Tag', list: '[[Zq marked]] Prying', tags: '[[Zq marked]]', 'list-after': 'Zq marked' },
      {
        title: 'Picture',
        text: '[img[files/scan.png]] [img[files/theirs.png]] [img[files/link.png]] [img[files/../tiddlers/notes.json]]',
      },
      { title: 'Zq marked', private: 'yes', tags: 'Zqtag Tag', text: 'Zq text [[Prying]]' },
      {
        title: 'Zq macro',
        private: 'Yes ',
        tags: '$:/tags/Global $:/tags/RawMarkup',
        text: '\\define list-links() Zq',
      },
      { title: 'Zq scan', private: 'yes', type: 'image/png', _canonical_uri: 'files/scan.png' },
      { title: 'Zq draft', 'draft.of': 'Prying', 'draft.title': 'Prying', text: 'Zq' },
      { title: 'Zq copy', 'conflict-of': 'Prying', text: 'Zq' },
      { title: 'Zq claimed', tags: 'Diary', text: 'Zq' },
      { title: '$:/StoryList', list: '[[Zq marked]]' },
      { title: '$:/DefaultTiddlers', text: '[[Zq marked]] Prying' },
    ],
    {
      'tiddlywiki.info': JSON.stringify({ config: { 'retain-original-tiddler-path': true } }),
      'tiddlers/Zq front.md': '---\nPrivate: true\n---\nZq',
      'files/scan.png': 'Zq bytes',
    },
  );
  writeFiles(folder.path('sub'), { 'a.tid': 'title: Zq sub\n\nZq [[Prying]]', 'files/theirs.png': 'Zq bytes' });
  symlinkSync(folder.path('sub/files/theirs.png'), folder.path('wiki/files/link.png'));
  folder.subWikis = [
    { folder: folder.path('sub'), rules: routingRulesSchema.parse({ tags: ['Diary'], tagTree: false, filter: '' }) },
  ];
  const { report } = await folder.publish({ filter: '[!is[system]] [[Zq marked]] [[Zq sub]]', interactive: true });
  expect(report).toMatchObject({ titles: ['Picture', 'Prying', 'Tag'], withheld: 8, attachments: [] });
  expect(folder.read('site/wiki.html')).toContain('"title":"Prying"');
  expect(wholeSite(folder.path('site')).match(/.{0,40}\bZq(\b|tag).{0,40}/gi)).toBeNull();
});

test('the report names what is transcluded or looks secret, and the interactive copy holds no more', async () => {
  const key = `sk-${'a1'.repeat(15)}`;
  const folder = new JobFolder().putNotes([
    {
      title: 'Post',
      text: `{{Quote}} {{Card!!caption}} {{{ [[Data]get[size]] [is[image]] [regexp:text[x]count[]] }}} [[Quote]] [[Diary]] ${key} C:\\Users\\sam\\a.txt <!-- /home/sam/x -->`,
    },
    { title: 'Quote', text: 'Quoted', aside: 'unseen' },
    { title: 'Card', caption: 'A card', text: 'unseen' },
    { title: 'Data', size: '3', text: 'unseen' },
    { title: 'Other', text: 'unseen' },
    { title: '$:/config/my/token', text: 'unseen' },
    { title: 'Diary', private: 'yes' },
  ]);
  const { report } = await folder.publish({ filter: 'Post', interactive: true });
  expect(report.transcluded).toEqual([
    { title: 'Quote', into: ['Post'], fields: ['text'] },
    { title: 'Card', into: ['Post'], fields: ['caption'] },
    { title: 'Data', into: ['Post'], fields: ['size'] },
  ]);
  expect(report.findings.map(({ kind, excerpt }) => `${kind} ${excerpt}`)).toEqual([
    'privateLink Diary',
    'key sk-a1a…',
    'path C:\\Users\\sam\\a.txt',
    'path /home/sam/x',
  ]);
  expect(folder.read('site/articles/post/index.html')).toContain('href="../../wiki.html#Quote"');
  expect(wholeSite(folder.path('site'))).not.toMatch(/"unseen"|>unseen/);
});

test('nothing is written unless the report is approved', async () => {
  const folder = new JobFolder().putNotes(NOTES);
  const options = { folder: folder.path('site'), filter: FILTER, interactive: false };
  expect(await publishSite(folder.context, folder.source, options, () => Promise.resolve(false))).toBeNull();
  expect(existsSync(folder.path('site'))).toBe(false);
});

test('a page holds nothing that runs', async () => {
  const html = `<script>run()</script><img src="https://example.org/a.png" onerror="run()"><a href=" JavaScript:run()">a</a>
<iframe srcdoc="<script>run()</script>"></iframe><object data="javascript:run()"></object><form action="javascript:run()">kept</form>
<svg onload="run()"><script>run()</script><a xlink:href="javascript:run()"><text>b</text></a><set attributeName="href" to="javascript:run()"/></svg>
<meta http-equiv="refresh" content="0;javascript:run()"><a href="data:text/html,run()">c</a><video poster="javascript:run()"></video>`;
  const title = '</title></script><script>x</script>';
  const folder = new JobFolder().putNotes([
    { title: 'Wikitext', text: html.replace(/<script>.*?<\/script>/g, '<script>run()</script>') },
    { title: 'Html', type: 'text/html', text: html },
    { title, tags: '"><script>' },
  ]);
  await folder.publish();
  const pages = filesUnder(folder.path('site')).filter((name) => name.endsWith('.html'));
  for (const page of pages.map((name) => folder.read(`site/${name}`)))
    expect(page.replace(/<script type="application\/ld\+json">[^<]*<\/script>/, '')).not.toMatch(/<script|run\(\)/);
  expect(folder.read('site/articles/html/index.html')).toContain('kept');
});

test('publishing again rewrites what changed, keeps addresses, and removes only its own files', async () => {
  const folder = new JobFolder().putNotes([
    { title: 'C++', text: 'one' },
    { title: 'Same' },
    { title: 'Gone', tags: 'Old' },
  ]);
  await folder.publish();
  writeFiles(folder.path('site'), { CNAME: 'mine', 'articles/gone/mine.txt': 'mine' });
  const stamp = () => statSync(folder.path('site/articles/same/index.html')).mtimeMs;
  const first = stamp();
  expect(await folder.publish()).toMatchObject({ written: 0, removed: 0 });

  folder.putNotes([{ title: 'C++', text: 'two' }, { title: 'C', text: 'new' }, { title: 'Same' }]);
  expect(await folder.publish()).toMatchObject({ removed: 4 });
  expect(folder.read('site/articles/c.md')).toBe('# C++\n\ntwo\n');
  expect(stamp()).toBe(first);
  expect(filesUnder(folder.path('site')).filter((name) => /gone|old|CNAME/.test(name))).toEqual([
    'CNAME',
    'articles/gone/mine.txt',
  ]);
  expect(existsSync(folder.path('site/tags'))).toBe(false);

  putFile(folder.path('site/wiki.html'), 'mine');
  await expect(folder.publish({ interactive: true })).rejects.toMatchObject({ code: 'publish-foreign-file' });
});

test.each([
  ['publish-foreign-folder', { 'site/index.html': 'mine' }, {}],
  [
    'publish-manifest-invalid',
    { 'site/.rockpool-site.json': '{"format":1,"files":["../wiki/tiddlywiki.info"],"slugs":[],"tagSlugs":[]}' },
    {},
  ],
  ['data-too-new', { 'site/.rockpool-site.json': '{"format":2}' }, {}],
  ['publish-filter', {}, { filter: '[tag[' }],
  ['publish-nothing', {}, { filter: '[tag[None]]' }],
  ['publish-base-url', {}, { baseUrl: 'example.org' }],
])('%s is refused before anything is written', async (code, files, options) => {
  const folder = new JobFolder().putNotes(NOTES);
  const before = fingerprintOf(writeFiles(folder.root, files));
  await expect(folder.publish(options)).rejects.toMatchObject({ code });
  expect(fingerprintOf(folder.root)).toEqual(before);
});

test('tw5.com publishes whole, with no broken link and no script', async () => {
  const folder = new JobFolder();
  cpSync(`${EDITIONS}/tw5.com`, folder.path('wiki'), { recursive: true });
  const before = fingerprintOf(folder.path('wiki'));
  const { notes, report } = await folder.publish();
  expect(report.keptOut).toEqual([]);
  expect(folder.warnings.filter(({ code }) => code === 'publish-render-failed')).toEqual([]);
  const { checked, broken } = checkLinks(folder.path('site'));
  expect(broken).toEqual([]);
  expect(checked).toBeGreaterThan(50_000);
  const pages = filesUnder(folder.path('site/articles'))
    .filter((name) => name.endsWith('.html'))
    .map((name) => readFileSync(folder.path(`site/articles/${name}`)));
  expect(pages).toHaveLength(notes);
  expect(notes).toBeGreaterThan(1700);
  expect(pages.filter((page) => page.length >= 50_000).length / notes).toBeLessThan(0.01);
  expect(pages.filter((page) => /<script(?! type="application\/ld)/.test(page.toString()))).toEqual([]);
  expect(fingerprintOf(folder.path('wiki'))).toEqual(before);
}, 180_000);
