import { existsSync, readdirSync, readFileSync, statSync, type Stats } from 'node:fs';
import { join, posix } from 'node:path';
import { RockpoolError } from '../../../domain/errors.ts';
import type { Fields } from '../../../domain/fields.ts';
import { ATTACHMENT_THRESHOLD, NOTE_LIMIT } from '../../../domain/limits.ts';
import { formatTitleList, parseTitleList } from '../../../domain/title-list.ts';
import { foldName } from '../../../wiki-files/disk/file-names.ts';
import { readFailure } from '../../../wiki-files/disk/file-reader.ts';
import type { FileParser } from '../../../wiki-files/formats/file-parser.ts';
import type { Reporter } from '../reporter.ts';
import { isAttachmentIn } from '../throwaway-wiki.ts';
import type { Incoming } from './new-folder.ts';
import { hashtagsOf, rewriteLinks, type FindFile, type LinkedFile } from './vault-links.ts';

const MARKDOWN = /\.(md|markdown)$/i;
const SKIPPED = /^(\..*|node_modules|Thumbs\.db|desktop\.ini)$/;

interface VaultFile extends LinkedFile {
  /** From the vault's folder, with forward slashes. */
  path: string;
  stats: Stats;
  fields?: Fields;
}

function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw readFailure(path, error);
  }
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
  const files = paths.map((path, index): VaultFile => {
    reporter.progress('reading', index, paths.length);
    const file = join(vault, path);
    const stats = reading(file, () => statSync(file));
    if (!MARKDOWN.test(path)) {
      const kind = parser.typeOf(path.toLowerCase())?.startsWith('image/') ? 'image' : 'other';
      return { path, stats, kind, title: claim(posix.basename(path).normalize(), path.normalize()) };
    }
    if (stats.size > NOTE_LIMIT.bytes)
      throw new RockpoolError('file-too-large', { path: file, limit: NOTE_LIMIT.label });
    const body = reading(file, () => readFileSync(file));
    const { notes, warning } = parser.parse(
      file.replace(MARKDOWN, (end) => end.toLowerCase()),
      { body, meta: null },
    );
    if (warning) reporter.warn(warning.code, warning.details);
    const [fields = { title: path }] = notes;
    return {
      path,
      stats,
      kind: 'note',
      fields,
      title: claim(fields.title.normalize(), path.replace(MARKDOWN, '').normalize()),
    };
  });

  const findFrom = finder(files);
  const isObsidian = existsSync(join(vault, '.obsidian'));
  return files.map(({ path, stats, title, kind, fields }): Incoming => {
    const modified = stats.mtime.toISOString().replace(/\D/g, '');
    const place = posix.join(posix.dirname(path), posix.basename(path).replace(MARKDOWN, ''));
    if (fields) {
      const text = fields.text ?? '';
      const listed = parseTitleList(fields.tags).map((tag) => tag.replace(/^#/, ''));
      const tags = formatTitleList([...new Set([...listed, ...(isObsidian ? hashtagsOf(text) : [])])]);
      const rewritten = rewriteLinks(text, findFrom(path));
      return { note: { modified, ...fields, ...(tags && { tags }), title, text: rewritten }, place };
    }
    const file = join(vault, path);
    const type = parser.typeOf(path.toLowerCase()) ?? 'application/octet-stream';
    const note = { title, type, modified };
    if (kind !== 'image' || stats.size >= ATTACHMENT_THRESHOLD) return { note, attachment: { path, from: file } };
    const bytes = reading(file, () => readFileSync(file));
    return { note: { ...note, text: bytes.toString(parser.isBinaryType(type) ? 'base64' : 'utf8') }, place };
  });
}
