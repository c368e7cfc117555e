import Database from 'better-sqlite3';
import { hash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { lastValueFrom } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startBench } from '../testing/agent-bench.ts';
import { runCommand } from '../testing/command.ts';
import { putFile } from '../testing/files.ts';
import { gitIn, initIn, PLAIN_GIT } from '../testing/git-devices.ts';
import { startTestServer } from '../testing/loopback-server.ts';
import { writeFiles } from '../testing/temp-folder.ts';
import { wholeSite } from '../testing/transfer-site.ts';
import { TestWiki, tid } from '../testing/wiki-harness.ts';

/** Each kind of note has a word of its own, `zq` and its name, in its title and its text. */
const fieldsOf = (kind, more) => ({
  title: `zq${kind}`,
  text: `otter zq${kind} [[Hub]]`,
  tags: 'Hub',
  modified: '20240101000000000',
  ...more,
});
const note = (kind, more) => JSON.stringify([fieldsOf(kind, more)]);
const kindsIn = (output) => [...new Set(JSON.stringify(output).match(/(?<=zq)[a-z]+/g))].sort();
const rules = (given) => ({ tags: [], tagTree: false, filter: '', ...given });
const PLUGIN = {
  title: '$:/plugins/mine',
  type: 'application/json',
  'plugin-type': 'plugin',
  text: JSON.stringify({ tiddlers: { zqshadow: fieldsOf('shadow') } }),
};

/** By path from the test's folder. `vault` and `drive` are linked in the app; `old` and `older` only as TidGi did. */
const KINDS = {
  public: { 'wiki/tiddlers/zqpublic.json': note('public') },
  linked: { 'vault/zqlinked.json': note('linked', { list: 'zqlisted' }) },
  symlinked: { 'old/zqsymlinked.json': note('symlinked', { text: 'otter zqsymlinked [[Hub]] [img[zqpicture]]' }) },
  included: { 'older/zqincluded.json': note('included') },
  twice: { 'old/zqtwice.json': note('twice'), 'wiki/tiddlers/zqtwice.json': note('twice') },
  tagged: { 'wiki/tiddlers/zqtagged.json': note('tagged', { tags: 'Hub Secret' }) },
  tree: { 'wiki/tiddlers/zqtree.json': note('tree', { tags: 'Hub zqtagged' }) },
  draft: { 'wiki/tiddlers/zqdraft.json': note('draft', { 'draft.of': 'zqsymlinked', 'draft.title': 'zqsymlinked' }) },
  conflict: { 'wiki/tiddlers/zqconflict.json': note('conflict', { 'conflict-of': 'zqtagged' }) },
  picture: { 'wiki/tiddlers/zqpicture.json': note('picture', { type: 'image/svg+xml' }) },
  shadow: { 'wiki/tiddlers/plugin.json': JSON.stringify([{ ...PLUGIN, tags: 'Secret' }]) },
  trace: { 'wiki/tiddlers/import.json': note('trace', { title: '$:/Import' }) },
  // Its tag's note is on the drive, which is then unplugged.
  offline: { 'wiki/tiddlers/zqoffline.json': note('offline', { tags: 'Hub Trip' }) },
  // Tagged for the drive once that is unplugged, so that its file stays as it is.
  held: { 'wiki/tiddlers/zqheld.json': note('held') },
  // Committed in the wiki's repository before it went.
  moved: { 'vault/zqmoved.json': note('moved') },
};
/** Private by a filter, which only a running TiddlyWiki can answer. */
const FILTERED_KINDS = {
  filtered: { 'wiki/tiddlers/zqfiltered.json': note('filtered', { mood: 'low' }) },
  listed: { 'wiki/tiddlers/zqlisted.json': note('listed') },
  routed: {
    'wiki/tiddlers/zqrouted.json': note('routed', { tags: 'Hub Old' }),
    'wiki/tiddlers/paths.tid': tid('$:/config/FileSystemPaths', '[tag[Old]addprefix[subwiki/old/]]'),
  },
};
const ALL_KINDS = Object.keys({ ...KINDS, ...FILTERED_KINDS }).sort();
const EVERYTHING = '[all[tiddlers+shadows]search[otter]]';
const WINDOW = `<$list filter="${EVERYTHING} -[[Window]]"><$view field="title"/> <$view field="text"/> </$list>`;

function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path, 'junction');
}

async function setUp() {
  for (const [name, value] of Object.entries(PLAIN_GIT)) vi.stubEnv(name, value);
  onTestFinished(() => vi.unstubAllEnvs());
  const build = { all: ['--render', 'Window', 'window.txt', 'text/plain'] };
  const bench = await startBench({
    'tiddlywiki.info': JSON.stringify({ includeWikis: ['../base'], build }),
    '../base/tiddlywiki.info': '{}',
    'tiddlers/Hub.tid': tid('Hub', ''),
    'tiddlers/Window.tid': tid('Window', WINDOW),
    'tiddlers/zqmoved.json': note('moved'),
  });
  const { app, folder, workspaceId: id } = bench;
  const at = (path) => join(app.root, path);
  const put = (kinds) => Object.values(kinds).forEach((files) => writeFiles(app.root, files));
  const { sync } = app.connectWindow();
  await sync.automate(id, { syncOnStartup: false, backupOnInterval: false });
  await sync.setPreferences({ modelWritesMessages: true });
  gitIn(initIn(folder), 'add', '.');
  gitIn(folder, '-c', 'user.name=A', '-c', 'user.email=a@example.org', 'commit', '-m', 'Start');
  rmSync(at('wiki/tiddlers/zqmoved.json'));

  put(KINDS);
  // It cannot be read, so only an error could name it.
  putFile(at('old/zqbroken.tid'), Buffer.from('title: zqbroken\n\n\xf1\xe5\xea', 'latin1'));
  link(at('old'), at('wiki/tiddlers/subwiki/old'));
  link(at('older'), at('base/tiddlers/subwiki/older'));
  putFile(at('drive/Trip.tid'), tid('Trip', '', 'tags: Away'));
  app.workspaces.linkSubWiki(id, at('vault'), rules({ tags: ['Secret'], tagTree: true }));
  app.workspaces.linkSubWiki(id, at('drive'), rules({ tags: ['Away'], tagTree: true }));
  const base = await app.wikis.of(id).notes.get('zqheld');
  renameSync(at('drive'), at('unplugged'));
  const edit = { title: base.title, base, fields: { ...base, tags: 'Hub Away' } };
  expect(await app.wikis.of(id).notes.apply([edit], 'test')).toMatchObject([{ state: 'held' }]);

  const embedded = [];
  const provider = await startTestServer((_request, body, response) => {
    const { input, model } = JSON.parse(body);
    embedded.push({ model, input });
    const data = input.map((_text, index) => ({ index, embedding: [1, 1] }));
    response.writeHead(200, { 'Content-Type': 'application/json' }).end(JSON.stringify({ data }));
  });
  onTestFinished(provider.close);
  await bench.agentSettings.saveProvider({ ...bench.provider, id: 'e', baseUrl: provider.url }, null);
  return { ...bench, at, put, sync, embedded };
}

/** Each way out of the app, as a function that gives what left by it. */
function waysOut(bench) {
  const { app, at, folder, workspaceId: id, model, conversations, embedded } = bench;
  const tools = async (...calls) =>
    (await bench.call(...calls)).filter(({ state }) => state === 'done').map(({ text }) => text);
  const command = async (args, input) => {
    const { status, stdout, stderr } = await runCommand([...args, '--data-dir', app.places.data], { input });
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const exported = async (...flags) => {
    await command(['export', folder, at('out.html'), '--external-core', ...flags]);
    return readFileSync(at('out.html'), 'utf8');
  };
  const titles = ALL_KINDS.map((kind) => (kind === 'trace' ? '$:/Import' : `zq${kind}`));
  const toModels = {
    embeddings: async () => {
      const modelId = crypto.randomUUID();
      await bench.agentSettings.set({ embeddingModel: { providerId: 'e', modelId } });
      const progress = [];
      const watching = app.embeddings.progress$.subscribe((news) => progress.push(news));
      await lastValueFrom(app.search.notes$('otter'));
      await expect.poll(() => progress.slice(1)).toContainEqual({ waiting: 0, error: null });
      watching.unsubscribe();
      await bench.agentSettings.set({ embeddingModel: null });
      return embedded.filter(({ model }) => model === modelId);
    },
    'commit message': async () => {
      const before = model.calls.length;
      model.script.push({ text: 'Add notes' });
      await bench.sync.backUp(id);
      gitIn(folder, 'reset', 'HEAD^');
      model.script.length = 0;
      return model.calls.slice(before);
    },
  };
  const toTheAgent = {
    'wiki-read': () => tools(...titles.map((title) => ['wiki-read', { title }])),
    'wiki-read, rendered': () => tools(['wiki-read', { title: 'Window', rendered: true }]),
    'wiki-search by words': () => tools(['wiki-search', { query: 'otter' }]),
    'wiki-search by filter': () => tools(['wiki-search', { filter: `${EVERYTHING} +[get[text]]` }]),
    'wiki-backlinks': () => tools(['wiki-backlinks', { title: 'Hub' }]),
    'wiki-toc': () => tools(['wiki-toc', { title: 'Hub' }]),
    'wiki-recent': () => tools(['wiki-recent', {}]),
    'wiki-list-tiddlers': () => tools(['wiki-list-tiddlers', { includeSystem: true }]),
    'wiki-get-errors': async () => {
      putFile(at('wiki/tiddlers/again.json'), note('public'));
      const errors = () => tools(['wiki-get-errors', {}]);
      await expect.poll(async () => String(await errors())).toContain('again.json');
      return errors();
    },
    'wikitext in a reply': async () => {
      const conversation = await bench.begin([{ text: 'Hi' }]);
      await bench.when(conversation);
      return conversations.renderWikitext(conversation, WINDOW);
    },
    'an attached note': async () => {
      const [start, before] = [{ definitionId: 'general', handlerId: null, model: null }, model.calls.length];
      for (const title of titles) {
        model.script.splice(0, Infinity, { text: 'Seen.' });
        await conversations
          .start(id, start, { text: 'Look', attachments: [{ kind: 'note', title }] })
          .then(bench.when, (error) => expect(error.code).toBe('agent-note-hidden'));
      }
      model.script.length = 0;
      return model.calls.slice(before);
    },
  };
  const byCommands = {
    mcp: () => {
      const hello = { protocolVersion: '2025-06-18', capabilities: {}, clientInfo: { name: 'pipe', version: '1' } };
      const call = { name: 'wiki-read', arguments: { title: 'Window', rendered: true } };
      const lines = Object.entries({ initialize: hello, 'tools/call': call }).map(
        ([method, params], id) => `${JSON.stringify({ jsonrpc: '2.0', id, method, params })}\n`,
      );
      return command(['mcp', folder], lines.join(''));
    },
    export: exported,
    build: async () => {
      await command(['build', folder, '--output', at('built')]);
      return readFileSync(at('built/window.txt'), 'utf8');
    },
    publish: async () => {
      await command(['publish', folder, at('site'), '--filter', EVERYTHING, '--interactive']);
      return wholeSite(at('site'));
    },
  };
  const toTheUser = {
    'export --sub-wikis': () => exported('--sub-wikis'),
    query: () => command(['query', folder, `${EVERYTHING} +[get[text]]`]),
    'the worker’s TiddlyWeb notes': () => Promise.all(titles.map((title) => app.wikis.of(id).web.get(title))),
    'the agent, once allowed': async () => {
      await bench.agentSettings.set({ openSubWikis: [folder] });
      return toTheAgent['wiki-read']();
    },
  };
  return { toModels, toTheAgent, byCommands, toTheUser };
}

async function expectOnly(kinds, when, ways) {
  const left = {};
  for (const [way, take] of Object.entries(ways)) left[way] = kindsIn(await take()).join(' ');
  expect.soft(left, when).toEqual(Object.fromEntries(Object.keys(ways).map((way) => [way, kinds.join(' ')])));
}

/** As the first release wrote it, with a column in which it may call any note public. */
function makeIndexOld({ app, folder }) {
  const db = new Database(join(app.places.cache, 'search', `${hash('sha1', folder)}-index-1.db`));
  db.exec('ALTER TABLE notes ADD COLUMN is_private INTEGER NOT NULL DEFAULT 0; PRAGMA user_version = 1');
  db.close();
}

test('no kind of private note leaves by any way out, and a public note leaves by all', async () => {
  const bench = await setUp();
  const { app, workspaceId: id } = bench;
  const { toModels, toTheAgent, byCommands, toTheUser } = waysOut(bench);
  await app.wikis.of(id).search.catchUp();
  await app.wikis.forget(id);
  makeIndexOld(bench);
  await expectOnly(['public'], 'asleep, with an old index', toModels);

  bench.put(FILTERED_KINDS);
  const filter = '[field:mood[low]]\n[listed[]match[zqlinked]]';
  app.workspaces.setRules(app.workspaces.subWikisOf(id)[0].id, rules({ tags: ['Secret'], tagTree: true, filter }));
  await expectOnly([], 'asleep, with filters that cannot be run', toModels);
  expect(app.wikis.statuses$.value).toEqual({});

  await expectOnly(['public'], 'running', { ...toTheAgent, ...toModels, ...byCommands });
  await expectOnly(ALL_KINDS, 'asked for', toTheUser);
}, 180_000);

test.each([
  ['does not parse', '[tag[', false],
  ['throws', '[fail[]]', false],
  ['safe mode cannot run', '[fail[]]', true],
])('a filter that %s may claim any note', async (_name, filter, isSafeMode) => {
  const module = 'exports.fail = () => { throw new Error("no"); };';
  const wiki = new TestWiki({
    'Plain.tid': tid('Plain', 'text'),
    'fail.tid': tid('$:/fail.js', module, 'type: application/javascript\nmodule-type: filteroperator'),
  });
  const { folder } = wiki.addSubWiki('vault', { filter });
  wiki.options.isSafeMode = isSafeMode;
  const { agent, folders } = (await wiki.open()).worker;
  expect(await agent.read('Plain', { includeSubWikis: false })).toBeNull();
  await folders.setSubWikis([{ folder, rules: rules() }], { moveNotes: false });
  expect(await agent.read('Plain', { includeSubWikis: false })).toMatchObject({ text: 'text' });
});
