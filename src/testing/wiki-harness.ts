import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, sep } from 'node:path';
import { MessageChannel } from 'node:worker_threads';
import { afterAll, expect, onTestFinished } from 'vitest';
import type { ChangeBatch, Edit, EditResult, RoutingRules, SubWiki, WikiHealth } from '../contracts/notes.ts';
import { workerContracts, type WorkerContracts, type WorkerOptions } from '../contracts/worker.ts';
import type { Fields } from '../domain/fields.ts';
import { emitterPortChannel } from '../ipc/channel.ts';
import type { Remotes } from '../ipc/contract.ts';
import { serve } from '../ipc/dispatcher.ts';
import { connect, type Connection } from '../ipc/proxy.ts';
import { OpenWiki } from '../wiki-worker/open-wiki.ts';
import type { StartWatch } from '../wiki-worker/watch/folder-watcher.ts';
import { workerServices } from '../wiki-worker/worker-services.ts';
import { tempFolder, writeFiles } from './temp-folder.ts';
import { warmCache } from './warm-cache.ts';

export type Files = Record<string, string | Buffer>;

/** The tests of one file share compiled plugins, as the wikis of one user do. */
const cacheFolder = mkdtempSync(join(tmpdir(), 'rockpool-test-cache-'));
warmCache(cacheFolder);
afterAll(() => rmSync(cacheFolder, { recursive: true, force: true }));

/** A `.tid` file's content. */
export const tid = (title: string, text: string, header = ''): string =>
  `title: ${title}\n${header && `${header}\n`}\n${text}`;

/** A watcher that reports nothing, for showing what holds when its news comes late. */
export const silentWatch = (() =>
  Promise.resolve({ start: () => Promise.resolve(), stop: () => Promise.resolve() })) as unknown as StartWatch;

/** The files under a folder, by relative path with forward slashes, sorted. */
export function listFiles(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).split(sep).join('/'))
    .sort();
}

export function snapshot(folder: string): Record<string, string> {
  return Object.fromEntries(listFiles(folder).map((name) => [name, readFileSync(join(folder, name), 'base64')]));
}

/** A wiki folder and a worker on it, in this thread but behind a real channel. Paths are relative to `tiddlers/`. */
export class TestWiki {
  readonly root = tempFolder();
  readonly folder = join(this.root, 'wiki');
  readonly tiddlers = join(this.folder, 'tiddlers');
  readonly options: WorkerOptions = {
    folder: this.folder,
    subWikis: [],
    cacheFolder,
    stateFolder: join(this.root, 'state'),
  };
  startWatch: StartWatch | undefined;
  #running: { wiki: OpenWiki; connection: Connection<WorkerContracts> } | undefined;

  constructor(files: Files = {}, info: object = {}) {
    writeFiles(this.folder, { 'tiddlywiki.info': JSON.stringify(info) });
    this.write(files);
    onTestFinished(() => this.close());
  }

  get #live(): { wiki: OpenWiki; connection: Connection<WorkerContracts> } {
    if (!this.#running) throw new Error('The wiki is not open.');
    return this.#running;
  }

  get worker(): Remotes<WorkerContracts> {
    return this.#live.connection.services;
  }

  get inner(): OpenWiki {
    return this.#live.wiki;
  }

  /** Starts loading, and does not wait for it. */
  begin(): this {
    const wiki = new OpenWiki(this.options, this.startWatch);
    const { port1, port2 } = new MessageChannel();
    serve(
      emitterPortChannel(port1),
      workerContracts,
      workerServices(() => wiki),
      { onUnexpected: (error) => console.error(error) },
    );
    this.#running = { wiki, connection: connect(emitterPortChannel(port2)) };
    return this;
  }

  /** Settles when the wiki is loaded and watched, so that only the watcher can report a later change. */
  async open(): Promise<this> {
    await this.begin().worker.life.ready();
    await this.inner.watching;
    return this;
  }

  async close(): Promise<void> {
    const running = this.#running;
    this.#running = undefined;
    await running?.connection.services.life.close().finally(() => running.connection.close());
  }

  async restart(): Promise<this> {
    await this.close();
    return this.open();
  }

  path(name: string): string {
    return join(this.tiddlers, name);
  }

  write(files: Files): void {
    writeFiles(this.tiddlers, files);
  }

  read(name: string): string {
    return readFileSync(this.path(name), 'utf8');
  }

  files(): string[] {
    return listFiles(this.folder)
      .filter((name) => name.startsWith('tiddlers/'))
      .map((name) => name.slice('tiddlers/'.length));
  }

  /** A sub-wiki's folder beside the wiki's. It is linked from the next `open`. */
  addSubWiki(name: string, rules: Partial<RoutingRules>, files: Files = {}): SubWiki {
    const folder = writeFiles(join(this.root, name), { '.git/HEAD': '', ...files });
    const subWiki = { folder, rules: { tags: [], tagTree: false, filter: '', ...rules } };
    this.options.subWikis = [...this.options.subWikis, subWiki];
    return subWiki;
  }

  get(title: string): Fields | null {
    return this.inner.shown.get(title);
  }

  text(title: string): string | undefined {
    return this.get(title)?.text;
  }

  titles(): string[] {
    return [...this.inner.shown.all()].map(({ title }) => title).sort();
  }

  health(): WikiHealth {
    return this.inner.health();
  }

  async apply(edit: Edit, origin = 'view'): Promise<EditResult> {
    const [result] = await this.worker.notes.apply([edit], origin);
    if (!result) throw new Error('An edit got no result.');
    return result;
  }

  save(fields: Fields, base = this.get(fields.title)): Promise<EditResult> {
    return this.apply({ title: fields.title, fields, base });
  }

  /** Changes some fields of a note. A new title renames it. */
  edit(title: string, changes: Partial<Fields>): Promise<EditResult> {
    const base = this.get(title);
    return this.save({ title, ...base, ...changes }, base);
  }

  remove(title: string, base = this.get(title)): Promise<EditResult> {
    return this.apply({ title, fields: null, base });
  }

  /** The changes that an origin hears from now on. The list grows. */
  async listen(origin: string): Promise<ChangeBatch['changes']> {
    const heard: ChangeBatch['changes'] = [];
    await new Promise<void>((resolve) => {
      this.worker.notes.changes$(origin).subscribe({
        next: ({ changes }) => resolve(void heard.push(...changes)),
        error: () => undefined,
      });
    });
    return heard;
  }

  /** Settles when the watcher has reported a file written now, and so all that happened before. */
  async watcherCaughtUp(): Promise<void> {
    const text = crypto.randomUUID();
    this.write({ 'marker.tid': tid('$:/marker', text) });
    await expect.poll(() => this.text('$:/marker')).toBe(text);
  }
}

export const openWiki = (files?: Files, info?: object): Promise<TestWiki> => new TestWiki(files, info).open();

export function openUnwatched(files?: Files, info?: object): Promise<TestWiki> {
  const wiki = new TestWiki(files, info);
  wiki.startWatch = silentWatch;
  return wiki.open();
}
