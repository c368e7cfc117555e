import { existsSync, readdirSync, readFileSync, statSync, type Stats } from 'node:fs';
import { join, posix } from 'node:path';
import { CONFLICT_OF } from '../../../domain/conflict-copy.ts';
import { RockpoolError } from '../../../domain/errors.ts';
import { ATTACHMENT_THRESHOLD, NOTE_LIMIT } from '../../../domain/limits.ts';
import { formatTitleList, parseTitleList } from '../../../domain/title-list.ts';
import { foldName } from '../../../wiki-files/disk/file-names.ts';
import { readFailure } from '../../../wiki-files/disk/file-reader.ts';
import { asWritten } from '../../../wiki-files/formats/date-fields.ts';
import { toTiddlyDate } from '../../../wiki-files/formats/dates.ts';
import type { FileParser } from '../../../wiki-files/formats/file-parser.ts';
import type { ParsedFile } from '../../../wiki-files/formats/format.ts';
import type { Reporter } from '../reporter.ts';
import { isAttachmentIn } from '../throwaway-wiki.ts';
import type { Incoming } from './new-folder.ts';
import { hashtagsOf, rewriteLinks, type FindFile, type LinkedFile } from './vault-links.ts';
import { vaultNotes, type VaultNote } from './vault-notes.ts';

const MARKDOWN = /\.(md|markdown)$/i;
const SKIPPED = /^(\..*|node_modules|Thumbs\.db|desktop\.ini)$/;

interface VaultFile extends LinkedFile, Partial<VaultNote> {
  /** From the vault's folder, with forward slashes. */
  path: string;
  stats: Stats;
}

function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw readFailure(path, error);
  }
}

function readNote(path: string): Buffer {
  return reading(path, () => {
    if (statSync(path).size > NOTE_LIMIT.bytes)
      throw new RockpoolError('file-too-large', { path, limit: NOTE_LIMIT.label });
    return readFileSync(path);
  });
}

/** Shallow files first, so that they are the ones that keep a name which several share. */
function listFiles(vault: string, reporter: Reporter): string[] {
  const files: string[] = [];
  const folders = [''];
  for (const folder of folders) {
    const entries = reading(join(vault, folder), () => readdirSync(join(vault, folder), { withFileTypes: true }));
    for (const entry of entries.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = posix.join(folder, entry.name);
      if (SKIPPED.test(entry.name)) continue;
      if (entry.isDirectory()) folders.push(path);
      else if (entry.isFile() || isAttachmentIn(vault, path)) files.push(path);
      else reporter.warn('import-link-skipped', { path: join(vault, path) });
    }
  }
  return files;
}

/** Looks a target up as Obsidian does: beside the note, from the vault's top, and then by the end of a path. */
function finder(files: VaultFile[]): (from: string) => FindFile {
  const byPath = new Map<string, VaultFile>();
  const byName = new Map<string, VaultFile>();
  const add = (index: Map<string, VaultFile>, name: string, file: VaultFile): unknown =>
    index.has(foldName(name)) || index.set(foldName(name), file);
  for (const file of files) {
    for (const path of new Set([file.path, file.path.replace(MARKDOWN, '')])) {
      add(byPath, path, file);
      path.split('/').forEach((_part, index, parts) => add(byName, parts.slice(index).join('/'), file));
    }
  }
  for (const file of files)
    for (const name of [file.title, ...parseTitleList(file.fields?.aliases)]) add(byName, name, file);
  return (from) => (target) =>
    byPath.get(foldName(posix.join(target.startsWith('/') ? '.' : posix.dirname(from), target))) ??
    byPath.get(foldName(target)) ??
    byName.get(foldName(target));
}

/** The notes and attachments of a folder of Markdown. */
export function readVault(vault: string, parser: FileParser, reporter: Reporter): Incoming[] {
  const paths = listFiles(vault, reporter);
  if (!paths.some((path) => MARKDOWN.test(path))) throw new RockpoolError('import-no-markdown', { path: vault });
  const titles = new Set<string>();
  const claim = (...wishes: string[]): string => {
    let title = wishes.find((wish) => !titles.has(wish));
    for (let number = 2; title === undefined || titles.has(title); number++) title = `${wishes[0]} ${number}`;
    titles.add(title);
    return title;
  };
  const parsed = new Map<string, ParsedFile>();
  const present = new Set(paths);
  for (const [index, path] of paths.entries()) {
    reporter.progress('reading', index, paths.length);
    if (!MARKDOWN.test(path)) continue;
    const file = join(vault, path);
    const content = { body: readNote(file), meta: present.delete(`${path}.meta`) ? readNote(`${file}.meta`) : null };
    const read = parser.parse(
      file.replace(MARKDOWN, (end) => end.toLowerCase()),
      content,
    );
    for (const { code, details } of read.warnings) reporter.warn(code, details);
    parsed.set(file, read);
  }
  const notes = vaultNotes(vault, parsed);
  const files = [...present].map((path): VaultFile => {
    const file = join(vault, path);
    const stats = reading(file, () => statSync(file));
    const note = notes.get(file);
    if (note) {
      const title = claim(note.fields.title.normalize(), path.replace(MARKDOWN, '').normalize());
      return { path, stats, kind: 'note', ...note, title };
    }
    const kind = parser.typeOf(path.toLowerCase())?.startsWith('image/') ? 'image' : 'other';
    return { path, stats, kind, title: claim(posix.basename(path).normalize(), path.normalize()) };
  });
  const titleAt = new Map(files.map(({ path, title }) => [join(vault, path), title]));

  const findFrom = finder(files);
  const isObsidian = existsSync(join(vault, '.obsidian'));
  return files.map(({ path, stats, title, kind, fields, original }): Incoming => {
    const modified = toTiddlyDate(stats.mtime);
    const place = posix.join(posix.dirname(path), posix.basename(path).replace(MARKDOWN, ''));
    if (fields) {
      const text = fields.text ?? '';
      const listed = parseTitleList(fields.tags).map((tag) => tag.replace(/^#/, ''));
      const tags = formatTitleList([...new Set([...listed, ...(isObsidian ? hashtagsOf(text) : [])])]);
      const rewritten = rewriteLinks(text, findFrom(path));
      const dated = fields[asWritten('modified')] === undefined ? { modified, ...fields } : fields;
      const of = original === undefined ? undefined : { [CONFLICT_OF]: titleAt.get(original) };
      return { note: { ...dated, ...of, ...(tags && { tags }), title, text: rewritten }, place };
    }
    const file = join(vault, path);
    const type = parser.typeOf(path.toLowerCase()) ?? 'application/octet-stream';
    const note = { title, type, modified };
    if (kind !== 'image' || stats.size >= ATTACHMENT_THRESHOLD) return { note, attachment: { path, from: file } };
    const bytes = reading(file, () => readFileSync(file));
    return { note: { ...note, text: bytes.toString(parser.isBinaryType(type) ? 'base64' : 'utf8') }, place };
  });
}
