import { createHash } from 'node:crypto';
import type { WikiOnDisk } from '../../contracts/search-worker.ts';
import type { ErrorData } from '../../domain/errors.ts';
import type { Db } from '../../storage/open-database.ts';
import { readWikiFolders } from '../../storage/wiki-info.ts';
import { breathe } from '../../wiki-files/breathe.ts';
import { settledStamp } from '../../wiki-files/disk/file-reader.ts';
import { NoteFiles } from '../../wiki-files/disk/note-files.ts';
import type { FileEntry } from '../../wiki-files/disk/scan.ts';
import { folderSource, SUB_WIKI_RANK, wikiSources } from '../../wiki-files/disk/sources.ts';
import { createKernel } from '../../wiki-files/kernel/kernel.ts';
import { FileParser } from '../../wiki-files/formats/file-parser.ts';
import { Privacy } from '../../wiki-files/privacy.ts';
import { readRemembered } from '../../wiki-files/remembered.ts';
import { staleTitles, writeTitles, type IndexSource } from '../../wiki-files/search-index/index-writer.ts';

/** Changes with a release that reads the same files as other notes, so that an earlier index is checked again. */
const READING = '2';

/** Changes whenever any file does. Undefined if one has changed so lately that a further change could pass unseen. */
async function fingerprintOf(entries: FileEntry[]): Promise<string | undefined> {
  const hash = createHash('sha1').update(READING);
  for (const entry of entries) {
    const { path, source, rules } = entry;
    const stamp = settledStamp(entry);
    if (stamp === undefined) return undefined;
    hash.update(`${path}\0${stamp}\0${source.kind}\0${JSON.stringify(rules)}`);
    await breathe();
  }
  return hash.digest('hex');
}

/** It starts no TiddlyWiki, so none of the wiki's code runs. */
async function list(
  wiki: WikiOnDisk,
): Promise<{ parser: FileParser; files: NoteFiles; entries: FileEntry[]; mistakes: ErrorData[] }> {
  const wikis = readWikiFolders(wiki.folder);
  const parser = new FileParser(createKernel(wiki.folder));
  const files = new NoteFiles(parser);
  const subWikis = wiki.subWikis.map(({ folder }) => folderSource('sub-wiki', folder, SUB_WIKI_RANK));
  files.setSources([...wikiSources(wikis), ...subWikis]);
  return { parser, files, entries: await files.list(), mistakes: wikis.flatMap(({ problems }) => problems) };
}

async function readAll(files: NoteFiles, entries: FileEntry[]): Promise<void> {
  for (const entry of entries) {
    files.accept(files.read(entry));
    await breathe();
  }
}

const judged = new Map<string, { key: string; privacy: Privacy }>();

/** What is private in a wiki that is not running. It reads no note if nothing has changed since it was last asked. */
export async function privacyFromDisk(wiki: WikiOnDisk, stateFolder: string | null): Promise<Privacy> {
  const { files, entries } = await list(wiki);
  const evidence = {
    ...readRemembered(stateFolder === null ? [] : [stateFolder], wiki.subWikis.length > 0),
    subWikis: wiki.subWikis,
  };
  const unread = new Privacy({ ...evidence, files, notes: [] });
  if (unread.isEmpty) return unread;
  const fingerprint = await fingerprintOf(entries);
  const key = JSON.stringify([fingerprint, evidence]);
  const last = judged.get(wiki.folder);
  if (fingerprint !== undefined && last?.key === key) return last.privacy;
  await readAll(files, entries);
  const notes = files.takeTouched().flatMap((title) => files.index.holder(title)?.fields ?? []);
  const privacy = new Privacy({ ...evidence, files, notes });
  judged.set(wiki.folder, { key, privacy });
  return privacy;
}

/**
 * Brings the index of a wiki that is not running up to date with its files, and gives the problems that it met. It
 * reads no note if no file has changed.
 */
export async function indexFromDisk(db: Db, wiki: WikiOnDisk, pending: Set<string>): Promise<ErrorData[]> {
  const { parser, files, entries, mistakes } = await list(wiki);
  const fingerprint = await fingerprintOf(entries);
  const known = db.prepare("SELECT value FROM facts WHERE name = 'fingerprint'").pluck().get();
  if (fingerprint !== undefined && fingerprint === known) return [...mistakes, ...files.problems()];

  await readAll(files, entries);
  const source: IndexSource = {
    get: (title) => files.index.holder(title)?.fields ?? null,
    isBinary: (type) => parser.isBinaryType(type),
  };
  const version = db.pragma('data_version', { simple: true });
  for (const title of await staleTitles(db, source, files.takeTouched())) pending.add(title);
  await writeTitles(db, source, pending);
  // Not if another process wrote meanwhile, nor while a file has a problem that the next search should tell of again.
  const isVouched = version === db.pragma('data_version', { simple: true }) && files.index.problems().length === 0;
  if (fingerprint && isVouched) db.prepare("INSERT OR REPLACE INTO facts VALUES ('fingerprint', ?)").run(fingerprint);
  return [...mistakes, ...files.problems()];
}
