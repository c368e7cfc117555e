import { existsSync, lstatSync, readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { causeOf, toErrorData, type ErrorData } from '../../domain/errors.ts';
import { isInside, statIfPresent } from '../../storage/paths.ts';
import { breathe } from '../breathe.ts';
import { FILES_LIST, readFilesList, type ListedFolder, type ListRule } from '../formats/files-list.ts';
import { possibleOriginals } from './drive-copies.ts';
import { isEditorLock, isIgnoredFile, isIgnoredFolder } from './ignored-names.ts';
import { isTemporaryName } from './safe-write.ts';
import type { Source } from './sources.ts';

/** A file to load, and how: null is the ordinary way. A list may name one file twice; with no rule, it is no note. */
export interface FileEntry {
  path: string;
  source: Source;
  rules: readonly (ListRule | null)[];
  /** Set if a listing has just shown that there is no `.meta` beside it, which saves asking. */
  isAlone?: boolean;
}

/** Whether the `.meta` of this path, which has no body, may be a drive's copy of the `.meta` of another file. */
export const isCopiedMeta = (path: string): boolean =>
  possibleOriginals(path, { format: 'meta' }).some(
    ({ original, certainty }) => certainty === 'sure' || existsSync(original),
  );

export type BeforeListing = (folder: string) => void;
type Kind = Pick<Dirent, 'isFile' | 'isDirectory'>;

const ORDINARY = [null];

const missingFrom = (list: string, path: string): ErrorData => ({
  code: 'files-list-missing',
  details: { list, path },
});

/** One source's files and folders, as they stood when they were listed. */
export class Scan {
  readonly source: Source;
  readonly problems: ErrorData[] = [];
  /** Paths that could not be listed. What was loaded from under them has not been deleted. */
  readonly blocked: string[] = [];
  /** Folders to watch with all that is under them. */
  readonly trees = new Set<string>();
  /** Links to folders. A watch must not follow them: those that are loaded are trees of their own. */
  readonly folderLinks: string[] = [];
  /** Linked and listed files, which may lie outside those folders. */
  readonly singles = new Set<string>();
  /** Temporary files that a killed process left behind. */
  readonly leftovers: string[] = [];
  /** Set if a list could not be read, so that files anywhere may be missing. */
  hasBrokenList = false;
  #entries = new Map<string, FileEntry>();
  readonly #plain = new Set<string>();
  readonly #withList = new Set<string>();
  readonly #listed = new Map<string, ListedFolder[]>();
  readonly #visited = new Set<string>();
  readonly #links: (() => Promise<void>)[] = [];
  readonly #beforeListing: BeforeListing | undefined;

  private constructor(source: Source, beforeListing: BeforeListing | undefined) {
    this.source = source;
    this.#beforeListing = beforeListing;
  }

  /** The scan is kept for long, so the files are given apart from it. */
  static async of(
    source: Source,
    beforeListing?: BeforeListing,
  ): Promise<{ scan: Scan; entries: Map<string, FileEntry> }> {
    const scan = new Scan(source, beforeListing);
    for (const root of source.roots) await scan.#walkTree(root);
    // Links come last, so that a file that can also be reached directly is known by its own path.
    for (const follow of scan.#links) await follow();
    const entries = scan.#entries;
    scan.#entries = new Map();
    scan.#links.length = 0;
    return { scan, entries };
  }

  /** Whether a change to this folder's files can be handled one file at a time. */
  covers(folder: string): boolean {
    return this.#plain.has(folder) || this.#listed.has(folder);
  }

  /** Whether something could not be read for a reason that may pass with no news from the watcher. */
  get isHindered(): boolean {
    return this.problems.some(
      ({ details: { cause } }) => cause !== undefined && cause !== 'ENOENT' && cause !== 'ELOOP',
    );
  }

  isFolder(path: string): boolean {
    return this.covers(path) || this.#withList.has(path);
  }

  /** How a file at `path` would be loaded. Undefined if it would not be. Its folders need not exist yet. */
  entryFor(path: string, hasMeta: boolean): FileEntry | undefined {
    const name = basename(path);
    let folder = dirname(path);
    while (!this.isFolder(folder) && !this.source.roots.includes(folder) && dirname(folder) !== folder)
      folder = dirname(folder);
    const between = relative(folder, dirname(path)).split(sep).filter(Boolean);
    if (isIgnoredFile(name, hasMeta) || between.some(isIgnoredFolder)) return undefined;
    if (this.source.excluded.some((excluded) => isInside(excluded, path))) return undefined;
    const isPlain = this.#plain.has(folder) || (this.source.roots.includes(folder) && !this.isFolder(folder));
    const listed = (this.#listed.get(folder) ?? []).filter(
      ({ pattern, recursive }) => pattern.test(name) && (recursive || between.length === 0),
    );
    const rules = [...(isPlain ? [null] : []), ...listed.map(({ rule }) => rule)];
    return rules.length > 0 ? { path, source: this.source, rules } : undefined;
  }

  #add(path: string, rule: ListRule | null, isAlone = false): void {
    const entry = this.#entries.get(path);
    if (entry) entry.rules = [...entry.rules, rule];
    else this.#entries.set(path, { path, source: this.source, rules: rule ? [rule] : ORDINARY, isAlone });
  }

  #block(path: string, problem: ErrorData): void {
    this.blocked.push(path);
    this.problems.push(problem);
  }

  async #walkTree(root: string, listed?: ListedFolder): Promise<void> {
    if (listed || !this.isFolder(root)) await this.#walk(root, listed, listed ? new Set() : this.#visited);
    if (this.isFolder(root)) this.trees.add(root);
  }

  #list(folder: string, listed: ListedFolder | undefined, visited: Set<string>): Dirent[] | undefined {
    this.#beforeListing?.(folder);
    try {
      const real = realpathSync(folder);
      if (visited.has(real)) return undefined;
      visited.add(real);
      return readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      const cause = causeOf(error);
      const isGone = cause === 'ENOENT' && !listed && !lstatSync(folder, { throwIfNoEntry: false });
      if (listed && cause === 'ENOENT') this.singles.add(folder);
      if (cause === 'ENOENT' && folder === listed?.rule.root) this.#block(folder, missingFrom(listed.list, folder));
      else if (!isGone) this.#block(folder, { code: 'folder-unreadable', details: { path: folder, cause } });
      return undefined;
    }
  }

  async #walk(folder: string, listed: ListedFolder | undefined, visited: Set<string>): Promise<void> {
    const children = this.#list(folder, listed, visited);
    if (!children) return;
    // In any letter case, since some file systems would find it so.
    const hasAnyMeta = children.some(({ name }) => /\.meta$/i.test(name));
    const names = new Set(hasAnyMeta ? children.map(({ name }) => name) : []);
    if (!listed && children.some(({ name }) => name === FILES_LIST)) return this.#followList(folder);
    if (listed) this.#listed.set(folder, [...(this.#listed.get(folder) ?? []), listed]);
    else this.#plain.add(folder);

    const visit = (name: string, path: string, kind: Kind): Promise<void> | undefined => {
      if (kind.isDirectory() && listed?.recursive !== false) return this.#walk(path, listed, visited);
      const isNote = kind.isFile() && !isIgnoredFile(name, hasAnyMeta && names.has(`${name}.meta`));
      if (isNote && (!listed || listed.pattern.test(name))) this.#add(path, listed?.rule ?? null, !hasAnyMeta);
      return breathe();
    };
    for (const child of children) {
      const { name } = child;
      const path = folder + sep + name;
      if (isTemporaryName(name)) this.leftovers.push(path);
      const body = name.endsWith('.meta') && !listed ? name.slice(0, -'.meta'.length) : undefined;
      if (body && !names.has(body) && isCopiedMeta(folder + sep + body)) this.#add(folder + sep + body, null);
      if (isIgnoredFolder(name) || this.source.excluded.includes(path)) continue;
      const visiting = child.isSymbolicLink() ? undefined : visit(name, path, child);
      if (visiting) await visiting;
      if (child.isSymbolicLink() && !isEditorLock(name))
        this.#links.push(() => this.#followLink(path, (kind) => visit(name, path, kind)));
    }
  }

  async #followLink(path: string, visit: (kind: Kind) => Promise<void> | undefined): Promise<void> {
    try {
      const target = realpathSync(path);
      const stats = statSync(target);
      if (stats.isDirectory()) this.folderLinks.push(path);
      // A link to the wiki's folder or above it is a loop too, and would pull in all that lies beside the notes.
      if (this.#entries.has(target) || (stats.isDirectory() && isInside(target, this.source.home))) return;
      await visit(stats);
      if (this.isFolder(path)) this.trees.add(path);
      else if (this.#entries.has(path)) this.singles.add(target);
    } catch (error) {
      this.#block(path, { code: 'file-unreadable', details: { path, cause: causeOf(error) } });
    }
  }

  async #followList(folder: string): Promise<void> {
    this.#withList.add(folder);
    try {
      const list = readFilesList(folder);
      this.problems.push(...list.warnings);
      for (const { path, rule } of list.files) {
        this.singles.add(path);
        if (statIfPresent(path) || '_canonical_uri' in rule.fields) this.#add(path, rule);
        else this.problems.push(missingFrom(join(folder, FILES_LIST), path));
      }
      for (const listed of list.folders) await this.#walkTree(listed.rule.root, listed);
      for (const plain of list.plainFolders) await this.#walkTree(plain);
    } catch (error) {
      this.hasBrokenList = true;
      this.#block(folder, toErrorData(error));
    }
  }
}
