import { renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Fields } from '../../domain/fields.ts';
import {
  cloneDevice,
  makeDevice,
  makeRemote,
  syncDevice,
  gitIn,
  initIn,
  jobFor,
  testContext,
} from '../../testing/git-devices.ts';
import { syncAndKill } from '../../testing/git-kill.ts';
import { tempFolder, writeFiles } from '../../testing/temp-folder.ts';
import { TestWiki, tid, type Files } from '../../testing/wiki-harness.ts';
import { sync } from '../../threads/git/sync.ts';
import { viewNotes } from '../../testing/view-notes.ts';

const script = (word: string): string => `($tw.ran = $tw.ran || []).push("${word}");`;
const moduleOf = (word: string, title = '$:/m.js'): Fields => ({
  title,
  type: 'application/javascript',
  'module-type': 'startup',
  text: `${script(word)}\nexports.startup = () => {};`,
});
const json = (note: object): string => JSON.stringify([note]);
const jsFile = (word: string, title = '$:/m.js'): string =>
  `/*\\\ntitle: ${title}\ntype: application/javascript\nmodule-type: startup\n\\*/\n${moduleOf(word).text}`;
const pluginOf = (...packed: Partial<Fields>[]): Fields => ({
  title: '$:/p',
  type: 'application/json',
  'plugin-type': 'plugin',
  text: JSON.stringify({ tiddlers: Object.fromEntries(packed.map(({ title, ...fields }) => [title, fields])) }),
});
const PLUGIN_INFO = JSON.stringify({ title: '$:/p' });
const RAW = { title: 'Raw', tags: '$:/tags/RawMarkup', text: '<script>arrived()</script>' };
const listOf = (file: string): string =>
  JSON.stringify({ tiddlers: [{ file, fields: { ...moduleOf(''), text: undefined } }] });

/** A wiki here, and another device that shares its remote. Paths count from the wiki's folder. */
class Pair {
  readonly wiki = new TestWiki({ 'Plan.tid': tid('Plan', 'one') });
  readonly other = join(this.wiki.root, 'other');

  static async with(files: Files = {}): Promise<Pair> {
    const pair = new Pair();
    const { folder, root } = pair.wiki;
    const remote = makeRemote(join(root, 'remote.git'));
    gitIn(initIn(writeFiles(folder, files)), 'remote', 'add', 'origin', remote);
    await syncDevice(folder);
    cloneDevice(pair.other, remote);
    return pair;
  }

  async receive(files: Files = {}): Promise<void> {
    await syncDevice(writeFiles(this.other, files));
    await syncDevice(this.wiki.folder);
  }

  get waiting(): string[] {
    return (this.wiki.health().waitingCode ?? []).map(({ title, isNew }) => `${isNew ? 'new' : 'changed'} ${title}`);
  }

  /** What runs at the next start. */
  async ran(): Promise<string[]> {
    await this.wiki.restart();
    return [...(((await this.wiki.inner.started()).running.$tw as { ran?: string[] }).ran ?? [])].sort();
  }

  answer(kind: 'allowed' | 'declined', only = ''): Promise<void> {
    const chosen = this.wiki.health().waitingCode?.filter(({ title }) => title.includes(only)) ?? [];
    return this.wiki.worker.code.answer({
      allowed: [],
      declined: [],
      [kind]: chosen.map(({ fingerprint }) => fingerprint),
    });
  }
}

test.each<[string, Files, Files, string, string[]]>([
  ['a module', {}, { 'tiddlers/m.js': jsFile('arrived') }, 'new $:/m.js', []],
  [
    'a changed module',
    { 'tiddlers/m.js': jsFile('old') },
    { 'tiddlers/m.js': jsFile('arrived') },
    'changed $:/m.js',
    ['old'],
  ],
  [
    'a .meta that makes a file a module',
    { 'tiddlers/m.txt': moduleOf('arrived').text ?? '' },
    { 'tiddlers/m.txt.meta': 'title: $:/m.js\ntype: application/javascript\nmodule-type: startup' },
    'new $:/m.js',
    [],
  ],
  [
    'a plugin as a note',
    { 'tiddlers/p.json': json(pluginOf(moduleOf('old'))) },
    { 'tiddlers/p.json': json(pluginOf(moduleOf('arrived'))) },
    'changed $:/p',
    ['old'],
  ],
  [
    'a packed module with no type',
    {},
    { 'tiddlers/p.json': json(pluginOf({ ...moduleOf('arrived'), type: undefined })) },
    'new $:/p',
    [],
  ],
  [
    'a plugin folder',
    { 'plugins/p/plugin.info': PLUGIN_INFO, 'plugins/p/m.js': jsFile('old') },
    { 'plugins/p/m.js': jsFile('arrived') },
    'changed $:/p',
    ['old'],
  ],
  ['a theme folder', {}, { 'themes/p/plugin.info': PLUGIN_INFO, 'themes/p/m.js': jsFile('arrived') }, 'new $:/p', []],
  [
    'a file that a list names',
    { 'tiddlers/l/tiddlywiki.files': listOf('../../lib/x.txt'), 'lib/x.txt': moduleOf('old').text ?? '' },
    { 'lib/x.txt': moduleOf('arrived').text ?? '' },
    'changed $:/m.js',
    ['old'],
  ],
  [
    'a file that a plugin’s list names',
    {
      'plugins/p/plugin.info': PLUGIN_INFO,
      'plugins/p/l/tiddlywiki.files': listOf('../../../lib/x.txt'),
      'lib/x.txt': moduleOf('old').text ?? '',
    },
    { 'lib/x.txt': moduleOf('arrived').text ?? '' },
    'changed $:/p',
    ['old'],
  ],
  [
    'a wiki that is newly included',
    { 'more/tiddlywiki.info': '{}', 'more/tiddlers/m.js': jsFile('arrived') },
    { 'tiddlywiki.info': '{"includeWikis":["more"]}' },
    'new $:/m.js',
    [],
  ],
  [
    'a folder that is newly loaded',
    { 'misc/m.js': jsFile('arrived') },
    { 'tiddlywiki.info': '{"config":{"default-tiddler-location":"misc"}}' },
    'new $:/m.js',
    [],
  ],
])('%s waits through a restart, and runs once it is allowed', async (_name, before, after, named, meanwhile) => {
  const pair = await Pair.with(before);
  await pair.receive(after);
  expect([await pair.ran(), pair.waiting]).toEqual([meanwhile, [named]]);
  await pair.answer('allowed');
  expect([await pair.ran(), pair.waiting]).toEqual([['arrived'], []]);
});

test('an open wiki asks at once, shows nothing of the code to its views, and goes on working after a no', async () => {
  const pair = await Pair.with({ 'tiddlers/Raw.tid': tid('Raw', 'a plain note') });
  const { wiki } = pair;
  const heard = await (await wiki.open()).listen('view');
  await pair.receive({
    'tiddlers/Plan.tid': tid('Plan', 'two'),
    'tiddlers/Raw.tid': tid('Raw', RAW.text, `tags: ${RAW.tags}`),
    'tiddlers/dynamic.json': json({ ...pluginOf({ ...RAW, title: 'Packed' }), title: '$:/dynamic' }),
    'tiddlers/Frame.tid': tid('Frame', `<iframe srcdoc="${RAW.text}"></iframe>`),
    'tiddlers/boot.json': json({ title: '$:/boot/boot.js', text: 'arrived()' }),
    'plugins/p/plugin.info': PLUGIN_INFO,
    'plugins/p/m.js': jsFile('arrived'),
  });
  const all = ['new $:/boot/boot.js', 'new $:/dynamic', 'new $:/p', 'new Frame', 'new Raw'];
  await expect.poll(() => pair.waiting.sort()).toEqual(all);
  await pair.answer('declined');
  await wiki.edit('Plan', { text: 'three' });
  expect(await pair.ran()).toEqual([]);
  const { view } = wiki.worker;
  const boot = await view.boot();
  const packs = await Promise.all(boot.packs.map(async (hash) => Buffer.from(await view.pack(hash)).toString()));
  expect(JSON.stringify([heard, await viewNotes(view), packs, await view.rawMarkup()])).not.toMatch(/arrived(\(|\\)/);
  expect([wiki.text('Plan'), wiki.text('Raw')]).toEqual(['three', 'a plain note']);
  expect(wiki.health().waitingCode?.map(({ isDeclined }) => isDeclined)).toEqual(all.map(() => true));

  await pair.answer('allowed', '$:/p');
  await pair.receive({ 'tiddlers/Raw.tid': tid('Raw', 'again()', `tags: ${RAW.tags}`) });
  expect(await pair.ran()).toEqual(['arrived']);
  expect(wiki.health().waitingCode?.filter(({ isDeclined }) => !isDeclined)).toMatchObject([{ title: 'Raw' }]);
});

test('a plugin that tiddlywiki.info newly lists, a link, and code that was lying unused all ask', async () => {
  const pair = await Pair.with({ 'misc/a.js': jsFile('moved', '$:/a.js'), 'linked/b.js': jsFile('linked', '$:/b.js') });
  renameSync(join(pair.other, 'misc/a.js'), join(pair.other, 'tiddlers/a.js'));
  symlinkSync('../linked', join(pair.other, 'tiddlers/link'));
  await pair.receive();
  await pair.receive({ 'tiddlywiki.info': '{"plugins":["tiddlywiki/railroad"],"themes":["tiddlywiki/vanilla"]}' });
  expect([await pair.ran(), pair.waiting.sort()]).toEqual([
    [],
    ['new $:/a.js', 'new $:/b.js', 'new $:/plugins/tiddlywiki/railroad'],
  ]);
});

test('code that the wiki had been passing over asks when a sync moves it to where it loads', async () => {
  const passedOver = { 'tiddlers/.hg/a.js': 'a', 'tiddlers/._b.js': 'b', 'tiddlers/listed/c.js': 'c' };
  const files = Object.entries(passedOver).map(([path, name]) => [path, jsFile(name, `$:/${name}.js`)]);
  const pair = await Pair.with({ ...Object.fromEntries(files), 'tiddlers/listed/tiddlywiki.files': '{}' });
  expect(await pair.ran()).toEqual([]);
  for (const [path, name] of Object.entries(passedOver)) {
    rmSync(join(pair.other, path), { force: true });
    writeFiles(pair.other, { [`tiddlers/${name}.js`]: jsFile(name, `$:/${name}.js`) });
  }
  await pair.receive();
  expect([await pair.ran(), pair.waiting.sort()]).toEqual([[], ['new $:/a.js', 'new $:/b.js', 'new $:/c.js']]);
});

test('a wiki from elsewhere asks about code that another file overrides for now', async () => {
  const wiki = new TestWiki({ 'a.js': jsFile('hidden'), 'z.tid': tid('$:/m.js', 'plain') });
  wiki.options.workspace = { id: 'w', name: 'W', readOnly: false, isTrusted: false, excludedPlugins: [] };
  await expect(wiki.open()).rejects.toMatchObject({ code: 'wiki-untrusted', details: { titles: '$:/m.js' } });
});

test('code written here is never asked about, nor is synced code that is the same or gone', async () => {
  const pair = await Pair.with({
    'tiddlers/m.js': jsFile('old'),
    'tiddlers/p.json': json(pluginOf(moduleOf('packed', '$:/n.js'))),
  });
  const { wiki, other } = pair;
  await (await wiki.open()).save(moduleOf('in the app', '$:/app.js'));
  writeFiles(wiki.folder, { 'tiddlers/editor.js': jsFile('in an editor', '$:/editor.js') });
  renameSync(join(other, 'tiddlers/m.js'), join(other, 'tiddlers/moved.js'));
  const withNote = pluginOf(moduleOf('packed', '$:/n.js'), { title: 'Readme', text: 'more' });
  await pair.receive({
    'tiddlers/p.json': json({ ...withNote, version: '2' }),
    'tiddlers/gone.js': jsFile('gone', '$:/gone.js'),
  });
  rmSync(join(other, 'tiddlers/gone.js'));
  await pair.receive();
  writeFiles(wiki.folder, { 'tiddlers/mine.js': jsFile('mine', '$:/gone.js') });
  expect([await pair.ran(), pair.waiting]).toEqual([['in an editor', 'in the app', 'mine', 'old', 'packed'], []]);
});

const lines = (first: string, last: string): Files => ({
  'tiddlers/m.js': `${jsFile(first)}\n\n// one\n// two\n\n${script(last)}\n`,
});

test('a merge of both sides waits, and an edit or a rename here runs without letting the other side’s part in', async () => {
  const pair = await Pair.with(lines('first', 'last'));
  const { wiki } = pair;
  writeFiles(wiki.folder, lines('mine', 'last'));
  await pair.receive(lines('first', 'theirs'));
  expect([await pair.ran(), pair.waiting]).toEqual([['last', 'mine'], ['changed $:/m.js']]);
  await wiki.edit('$:/m.js', { title: '$:/renamed.js', text: wiki.text('$:/m.js')?.replace('mine', 'mine again') });
  expect([await pair.ran(), pair.waiting]).toEqual([['last', 'mine again'], ['changed $:/renamed.js']]);
  await pair.answer('allowed');
  expect(await pair.ran()).toEqual(['mine again', 'theirs']);
});

test.each([
  ['theirs', 'changed'],
  ['both', 'new'],
] as const)('the other side of a conflict over code asks when the user keeps %s', async (keep, kind) => {
  const pair = await Pair.with(lines('first', 'last'));
  const { wiki } = pair;
  writeFiles(wiki.folder, lines('mine', 'last'));
  await pair.receive(lines('theirs', 'last'));
  expect([await pair.ran(), pair.waiting]).toEqual([['last', 'mine'], []]);
  const copy = wiki.get(wiki.health().conflicts[0]?.copy ?? '') as Fields;
  await wiki.worker.recovery.settle({ mine: wiki.get('$:/m.js'), copy, choice: { keep } });
  expect([await pair.ran(), pair.waiting]).toEqual([['last', 'mine'], [expect.stringContaining(`${kind} $:/m.js`)]]);
});

test('raw markup that an edit here pushes into a conflict copy asks when it is taken back', async () => {
  const raw = (text: string): Files => ({ 'tiddlers/Raw.tid': tid('Raw', text, `tags: ${RAW.tags}`) });
  const pair = await Pair.with(raw('<script>old()</script>'));
  await pair.receive(raw(RAW.text));
  await (await pair.wiki.open()).edit('Raw', { text: '<script>mine()</script>' });
  await pair.wiki.edit('Raw', { text: pair.wiki.text('Raw (conflict 1)') });
  const { head } = await (await pair.wiki.restart()).worker.view.rawMarkup();
  expect([head.match(/<script>.*/g), pair.waiting]).toEqual([['<script>mine()</script>'], ['changed Raw']]);
});

test('raw markup waits whatever title its file’s neighbours give it', async () => {
  const markdown = `---\ntags: ${RAW.tags}\n---\n${RAW.text}`;
  const pair = await Pair.with({ 'tiddlers/a/x.md': 'plain', 'tiddlers/y.md': 'plain' });
  await pair.receive({
    'tiddlers/b/x.md': markdown,
    'tiddlers/y (conflicted copy).md': RAW.text,
    'tiddlers/y.md (conflicted copy).meta': `title: y\ntags: ${RAW.tags}`,
  });
  const scripts = async (): Promise<unknown> =>
    (await (await pair.wiki.restart()).worker.view.rawMarkup()).head.match(/<script>/g)?.length;
  expect([await scripts(), pair.waiting]).toEqual([undefined, ['new b/x']]);
  await pair.answer('allowed');
  expect([await scripts(), pair.waiting]).toEqual([1, []]);
});

test('an answer holds only for the version that was shown, and not for another file with its title', async () => {
  const pair = await Pair.with();
  await pair.receive({ 'tiddlers/z.js': jsFile('shown') });
  await pair.ran();
  const allowed = pair.wiki.health().waitingCode?.map(({ fingerprint }) => fingerprint) ?? [];
  expect(await pair.wiki.worker.code.changes(allowed[0] ?? '')).toEqual([
    { title: '$:/m.js', before: null, after: jsFile('shown') },
  ]);
  await pair.receive({ 'tiddlers/z.js': jsFile('swapped'), 'tiddlers/a.js': jsFile('hidden') });
  await pair.wiki.worker.code.answer({ allowed, declined: [] });
  expect(await pair.ran()).toEqual([]);
  await pair.answer('allowed');
  rmSync(join(pair.other, 'tiddlers/z.js'));
  await pair.receive();
  expect([await pair.ran(), pair.waiting]).toEqual([['swapped'], ['changed $:/m.js']]);
});

test.each(['sub-wiki', 'included wiki'])(
  'code that is synced into a %s waits in the wiki that loads it',
  async (kind) => {
    const isSubWiki = kind === 'sub-wiki';
    const pair = new Pair();
    const { wiki, other } = pair;
    const remote = makeRemote(join(wiki.root, 'part.git'));
    await syncDevice(makeDevice(other, remote));
    const folder = cloneDevice(join(wiki.root, 'part'), remote);
    if (isSubWiki) wiki.options.subWikis = [{ folder, rules: { tags: [], tagTree: false, filter: '' } }];
    else writeFiles(wiki.folder, { 'tiddlywiki.info': '{"includeWikis":["../part"]}' });
    await syncDevice(writeFiles(other, { [isSubWiki ? 'm.js' : 'tiddlers/m.js']: jsFile('arrived') }));
    await sync(testContext(), { ...jobFor(folder), isSubWiki }, null);
    expect([await pair.ran(), pair.waiting]).toEqual([[], ['new $:/m.js']]);
    await pair.answer('allowed');
    expect(await pair.ran()).toEqual(['arrived']);
  },
);

// The renames are of the journal, the record, the three files, and the record again.
test.each([4, 6])(
  'after a kill at rename %i, what arrived waits and the rest runs, also after the next sync',
  async (count) => {
    const pair = await Pair.with({
      'tiddlers/m.js': jsFile('old'),
      'tiddlers/own.js': jsFile('own', '$:/own.js'),
      'plugins/q/plugin.info': '{"title":"$:/q"}',
      'plugins/q/q.js': jsFile('plugin', '$:/q.js'),
    });
    const files = {
      'tiddlers/m.js': jsFile('arrived'),
      'plugins/p/plugin.info': PLUGIN_INFO,
      'plugins/p/n.js': jsFile('arrived', '$:/n.js'),
    };
    await syncDevice(writeFiles(pair.other, files));
    expect(await syncAndKill(pair.wiki.folder, { at: 'rename', count }, tempFolder())).toBe(true);
    const both = ['changed $:/m.js', 'new $:/p'];
    expect([await pair.ran(), pair.waiting]).toEqual([['old', 'own', 'plugin'], count === 4 ? both.slice(0, 1) : both]);
    await pair.receive();
    expect([await pair.ran(), pair.waiting]).toEqual([['old', 'own', 'plugin'], both]);
  },
);

test('with a damaged record the notes open, all code asks, and one answer mends it', async () => {
  const pair = await Pair.with({ 'tiddlers/own.js': jsFile('own', '$:/own.js') });
  await pair.receive({ 'tiddlers/m.js': jsFile('arrived') });
  writeFiles(pair.wiki.folder, { '.git/rockpool/arrived-code.json': '{"version":1,"mar' });
  expect([await pair.ran(), pair.waiting.sort(), pair.wiki.text('Plan')]).toEqual([
    [],
    ['new $:/m.js', 'new $:/own.js'],
    'one',
  ]);
  await pair.answer('allowed', 'own');
  expect([await pair.ran(), pair.waiting]).toEqual([['own'], ['new $:/m.js']]);
});
