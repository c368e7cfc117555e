import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { BehaviorSubject, Subject } from 'rxjs';
import { routingRulesSchema, type RoutingRules } from '../../contracts/notes.ts';
import {
  workspaceSettingsSchema,
  type SubWikiInfo,
  type Workspace,
  type WorkspaceSettings,
} from '../../contracts/workspaces.ts';
import { causeOf, RockpoolError } from '../../domain/errors.ts';
import type { Db } from '../../storage/open-database.ts';
import { isInside, realPath, requireFolder, statIfPresent } from '../../storage/paths.ts';
import { readWikiFolders } from '../../storage/wiki-info.ts';
import type { Preferences } from '../preferences/preferences.ts';
import type { AppStore } from '../store/app-store.ts';
import { newId } from './ids.ts';
import { createWiki, folderNameFor } from './new-wiki.ts';
import { readTidgiConfig, type TidgiConfig } from './tidgi-config.ts';

type Row<T, Json extends keyof T> = Omit<T, Json> & Record<Json, string>;

const settingsFrom = (config: TidgiConfig): Partial<WorkspaceSettings> => ({
  readOnly: config.readOnlyMode ?? undefined,
  hibernate: config.hibernateWhenUnused ?? undefined,
  excludedPlugins: config.excludedPlugins ?? undefined,
  formerIds: config.id ? [config.id] : undefined,
});

/** The wikis that the user has added, and their sub-wikis. */
export class Workspaces {
  readonly list$ = new BehaviorSubject<Workspace[]>([]);
  readonly subWikis$ = new BehaviorSubject<SubWikiInfo[]>([]);
  /** Each wiki that Rockpool has just made, as opposed to a folder that was there. */
  readonly created$ = new Subject<Workspace>();
  readonly #store: AppStore;
  readonly #preferences: Preferences;

  constructor(store: AppStore, preferences: Preferences) {
    this.#store = store;
    this.#preferences = preferences;
    this.#publish();
  }

  get list(): Workspace[] {
    return this.list$.value;
  }

  /** Whether no workspace has ever been added. */
  get isFirstUse(): boolean {
    return this.#store.read((db) => db.prepare('SELECT 1 FROM workspaces').get()) === undefined;
  }

  find(id: string): Workspace | undefined {
    return this.list.find((workspace) => workspace.id === id);
  }

  get(id: string): Workspace {
    const workspace = this.find(id);
    if (!workspace) throw new RockpoolError('workspace-unknown', { name: id });
    return workspace;
  }

  subWikisOf(workspaceId: string): SubWikiInfo[] {
    return this.subWikis$.value.filter((subWiki) => subWiki.workspaceId === workspaceId);
  }

  create(name: string, parentFolder: string): Workspace {
    const folder = realPath(join(parentFolder, folderNameFor(name)));
    this.#refuseUsed(folder);
    createWiki(folder, name, this.#preferences.translator);
    const workspace = this.#add(folder, name, {});
    this.created$.next(workspace);
    return workspace;
  }

  /** Gives the workspace that the folder already is, if it is one. `defaults` yield to its tidgi.config.json. */
  addFolder(path: string, defaults: TidgiConfig = {}, isTrusted = true): Workspace {
    const folder = realPath(path);
    const known = this.list.find((workspace) => workspace.folder === folder);
    if (known) return known;
    readWikiFolders(folder);
    this.#refuseUsed(folder);
    const config = { ...defaults, ...readTidgiConfig(folder) };
    return this.#add(folder, config.name?.trim() || basename(folder), { ...settingsFrom(config), isTrusted });
  }

  /** Adds a wiki that was cloned or imported. If it holds JavaScript, the user is asked before that first runs. */
  addForeignFolder(path: string): Workspace {
    return this.addFolder(path, {}, false);
  }

  update(id: string, { name, ...settings }: Partial<WorkspaceSettings> & { name?: string }): void {
    const old = this.get(id);
    this.#change((db) =>
      db
        .prepare('UPDATE workspaces SET name = ?, settings = ? WHERE id = ?')
        .run(name ?? old.name, JSON.stringify({ ...old.settings, ...settings }), id),
    );
  }

  /** Its record stays, so that adding the folder again brings back its sub-wikis, trash and unsaved edits. */
  remove(id: string): void {
    this.#change((db) => db.prepare('UPDATE workspaces SET is_listed = 0 WHERE id = ?').run(this.get(id).id));
  }

  /** Makes the folder if it is not there. */
  linkSubWiki(workspaceId: string, path: string, rules: RoutingRules): void {
    const folder = realPath(path);
    const workspace = this.get(workspaceId);
    const taken = [...this.list, ...this.subWikis$.value].find(
      (other) => isInside(folder, other.folder) || isInside(other.folder, folder),
    );
    if (taken) throw new RockpoolError('folder-in-use', { path: folder, name: taken.name });
    try {
      if (!statIfPresent(folder)) mkdirSync(folder, { recursive: true });
    } catch (error) {
      throw new RockpoolError('write-failed', { path: folder, cause: causeOf(error) });
    }
    requireFolder(folder);
    this.#change((db) =>
      db
        .prepare('INSERT OR REPLACE INTO sub_wikis VALUES (?, ?, ?, ?)')
        .run(newId(), workspace.id, folder, JSON.stringify(rules)),
    );
  }

  subWiki(id: string): SubWikiInfo {
    const subWiki = this.subWikis$.value.find((candidate) => candidate.id === id);
    if (!subWiki) throw new RockpoolError('workspace-unknown', { name: id });
    return subWiki;
  }

  setRules(subWikiId: string, rules: RoutingRules): void {
    this.#change((db) =>
      db.prepare('UPDATE sub_wikis SET rules = ? WHERE id = ?').run(JSON.stringify(rules), subWikiId),
    );
  }

  unlinkSubWiki(subWikiId: string): void {
    this.#change((db) => db.prepare('DELETE FROM sub_wikis WHERE id = ?').run(subWikiId));
  }

  /** Wikis may nest, but not where another one would load their files as notes. */
  #refuseUsed(folder: string): void {
    const taken =
      this.subWikis$.value.find((other) => isInside(other.folder, folder)) ??
      this.list.find((other) => isInside(join(other.folder, 'tiddlers'), folder));
    if (taken) throw new RockpoolError('folder-in-use', { path: folder, name: taken.name });
  }

  #add(folder: string, name: string, settings: Partial<WorkspaceSettings>): Workspace {
    const sql = `INSERT INTO workspaces (id, name, folder, settings) VALUES (?, ?, ?, ?)
      ON CONFLICT (folder) DO UPDATE SET is_listed = 1, name = excluded.name,
        settings = iif(excluded.settings ->> 'isTrusted' = 0, excluded.settings, settings)
      RETURNING id`;
    const id = this.#change((db) => db.prepare(sql).pluck().get(newId(), name, folder, JSON.stringify(settings)));
    return this.get(id as string);
  }

  #change<T>(write: (db: Db) => T): T {
    const result = this.#store.change(write);
    this.#publish();
    return result;
  }

  #publish(): void {
    const workspaces = this.#store.read((db) =>
      db
        .prepare<[], Row<Workspace, 'settings'>>(
          'SELECT id, name, folder, settings FROM workspaces WHERE is_listed ORDER BY rowid',
        )
        .all(),
    );
    const subWikis = this.#store.read((db) =>
      db
        .prepare<[], Row<Omit<SubWikiInfo, 'name'>, 'rules'>>(
          `SELECT s.id, workspace_id AS workspaceId, s.folder, rules
         FROM sub_wikis s JOIN workspaces w ON w.id = workspace_id WHERE is_listed ORDER BY s.rowid`,
        )
        .all(),
    );
    this.subWikis$.next(
      subWikis.map((row) => ({
        ...row,
        name: basename(row.folder),
        rules: routingRulesSchema.parse(JSON.parse(row.rules)),
      })),
    );
    this.list$.next(
      workspaces.map((row) => ({ ...row, settings: workspaceSettingsSchema.parse(JSON.parse(row.settings)) })),
    );
  }
}
