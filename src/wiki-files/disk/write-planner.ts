import { lstatSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { CONFLICT_OF, fromConflictCopy } from '../../domain/conflict-copy.ts';
import { RockpoolError } from '../../domain/errors.ts';
import { fieldOf, isDraft, sameFields, WIKITEXT, type Fields } from '../../domain/fields.ts';
import { NOTE_LIMIT } from '../../domain/limits.ts';
import { nameOf, TID_TYPE, type FileParser } from '../formats/file-parser.ts';
import { blankTemplate, printFile, type Printed, type Template } from '../formats/file-printer.ts';
import type { FileContent, Format } from '../formats/format.ts';
import { possibleOriginals, withEditOfCopy } from './drive-copies.ts';
import { isWritable, type NoteFile } from './file-index.ts';
import { fileNames, foldName, safeFolders } from './file-names.ts';
import { parseEntry, type ReadFile } from './file-reader.ts';
import type { NoteFiles } from './note-files.ts';
import { readIfPresent, type FileStep } from './safe-write.ts';
import type { FileEntry } from './scan.ts';
import type { Source } from './sources.ts';

/** A note's present file, just read. */
export interface Origin extends ReadFile {
  file: NoteFile;
  title: string;
}

/** Where a note is to go, with what the wiki's `$:/config/FileSystemPaths` and `FileSystemExtensions` say of it. */
export interface Destination {
  source: Source;
  path?: string;
  /** The path that they gave before the edit, if they give none now. A file that they placed leaves that folder. */
  formerPath?: string;
  extension?: string;
  /** A file to put a new note next to. */
  beside?: string;
}

interface Candidate {
  extension: string;
  template: Template;
}

/** Parameters such as `; vocab=notes` do not change what kind of file a note needs. */
const baseType = (type: string | undefined): string => type?.split(';')[0]?.trim() || WIKITEXT;
const exists = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

function liesAt(path: string, { source, formerPath }: Destination): boolean {
  const folders = safeFolders(formerPath?.split(/[/\\]/).slice(0, -1) ?? []);
  return folders.length > 0 && dirname(path) === join(source.inbox, ...folders);
}

/** The steps that turn `old` into `content`, in an order that never leaves a body without its `.meta`. */
function stepsFor(path: string, content: FileContent | null, old: FileContent | null): FileStep[] {
  const body = { path, bytes: content?.body ?? null, expected: old?.body ?? null };
  const meta = { path: `${path}.meta`, bytes: content?.meta ?? null, expected: old?.meta ?? null };
  return old ? [body, meta] : [meta, body];
}

/**
 * Decides which files a save writes. Every candidate is read back before it is chosen, so a note gets the most
 * readable format that holds it exactly; JSON, the last, holds anything.
 */
export class WritePlanner {
  readonly #parser: FileParser;
  readonly #files: NoteFiles;

  constructor(parser: FileParser, files: NoteFiles) {
    this.#parser = parser;
    this.#files = files;
  }

  /** `planned` are the steps that will be committed along with these. The new file always comes before the old one's removal. */
  save(fields: Fields, destination: Destination, origin: Origin | undefined, planned: FileStep[]): FileStep[] {
    const own = origin && isWritable(origin.file) ? origin : undefined;
    const copy = own && this.#files.index.relatives.copyAt(own.file.path);
    const isGuess = copy?.isGuessed && CONFLICT_OF in fields && own?.file.source === destination.source;
    if (!isGuess || own.file.stored.notes.length > 1) return this.#save(fields, destination, own, planned);
    // That a file is a copy is a guess here, and is not written into it. One that cannot stay as it is becomes a note.
    const inPlace = own.title === fields.title && copy.meta === undefined ? this.#editCopy(own, fields) : undefined;
    return inPlace ?? this.#save({ ...fromConflictCopy(fields), title: fields.title }, destination, own, planned);
  }

  #editCopy({ file, parsed, content }: Origin, edited: Fields): FileStep[] | undefined {
    const { path, stored } = file;
    const note = stored.format === 'meta' ? undefined : withEditOfCopy(file, edited);
    if (!note) return undefined;
    const printed = this.#print(
      path,
      { ...parsed, notes: stored.notes, body: content.body },
      note.title,
      note,
      'as named',
    );
    return printed && stepsFor(path, printed.content, content);
  }

  #save(fields: Fields, destination: Destination, own: Origin | undefined, planned: FileStep[]): FileStep[] {
    const staysHome = own?.file.source === destination.source;
    const isReleased = own !== undefined && liesAt(own.file.path, destination);
    const parts = destination.path?.split(/[/\\]/) ?? (isReleased ? [fields.title] : undefined);
    const name = parts?.pop() || (own && staysHome && this.#keptName(own, fields)) || fields.title;
    const inbox = join(destination.source.inbox, ...safeFolders(parts ?? []));
    const neighbour = own && staysHome && !parts ? own.file.path : destination.beside;
    const folder = neighbour ? dirname(neighbour) : inbox;
    const kept = own && this.#keptFormat(own, fields, destination);

    if (own && kept && staysHome && (own.title === fields.title || own.parsed.notes.length > 1)) {
      const isWhereWanted =
        !parts ||
        own.parsed.notes.length > 1 ||
        this.#freePath(folder, name, kept.extension, planned, own) === own.file.path;
      const printed = isWhereWanted ? this.#print(own.file.path, kept.template, own.title, fields, own) : undefined;
      if (printed) return [...stepsFor(own.file.path, printed.content, own.content), ...this.#dropCopiedMeta(own)];
    }
    const carried = kept && own.parsed.notes.length === 1 ? [kept] : [];
    for (const place of new Set([folder, destination.source.inbox, ...destination.source.roots])) {
      for (const { extension, template } of [...carried, ...this.#newFormats(fields, destination)]) {
        // A change of type that still calls for the same file is no reason for a new name.
        const reusable =
          own?.title === fields.title && own.parsed.notes.length === 1 && isWritable(own.file) ? own : undefined;
        const path = this.#freePath(place, name, extension, planned, reusable);
        const printed = this.#print(path, template, own?.title ?? fields.title, fields, own);
        if (printed && path === reusable?.file.path) return stepsFor(path, printed.content, reusable.content);
        if (printed) return [...stepsFor(path, printed.content, null), ...(own ? this.remove(own) : [])];
      }
    }
    throw new RockpoolError('note-not-loadable', { path: folder });
  }

  /** Takes a note out of its file, and deletes the file if no other note is in it. */
  remove(origin: Origin): FileStep[] {
    const { file, parsed, content, title } = origin;
    if (!isWritable(file)) throw new RockpoolError('note-read-only', { title, path: file.path });
    if (parsed.format === 'meta') return [{ path: `${file.path}.meta`, bytes: null, expected: content.meta }];
    if (parsed.notes.length === 1) return [...stepsFor(file.path, null, content), ...this.#dropCopiedMeta(origin)];
    const printed = this.#print(file.path, parsed, title, null);
    if (printed) return stepsFor(file.path, printed.content, content);
    // The lines of a .multids cannot say which of them are conflict copies.
    const path = this.#freePath(dirname(file.path), basename(file.path), '.json', []);
    const rest = { ...blankTemplate('json'), notes: parsed.notes };
    const asJson = this.#files.index.relatives.copyAt(file.path) && this.#print(path, rest, title, null);
    if (!asJson) throw new RockpoolError('note-read-only', { title, path: file.path });
    return [...stepsFor(path, asJson.content, null), ...stepsFor(file.path, null, content)];
  }

  /** The step that deletes the drive's copy of a `.meta` from which a copy of a body took its fields. */
  #dropCopiedMeta({ file }: Origin): FileStep[] {
    const lone = this.#files.index.relatives.copyAt(file.path)?.meta;
    return lone === undefined ? [] : [{ path: `${lone}.meta`, bytes: null, expected: readIfPresent(`${lone}.meta`) }];
  }

  /** The title that a file at `path` would be shown with if it gave none. Empty if it had better give one. */
  #nameAt({ path, source }: FileEntry, format: Format, own: Origin | undefined): string {
    const { files, relatives } = this.#files.index;
    const isOwn = path === own?.file.path;
    if (isOwn && own.parsed.titledBy === 'name') return relatives.copyAt(path) ? '' : own.title;
    const name = nameOf(path, format);
    const looksCopied = possibleOriginals(path, { format }).some(
      ({ original, certainty }) =>
        certainty === 'sure' || (certainty !== 'possible' && original !== own?.file.path && files.has(original)),
    );
    return !looksCopied && relatives.namesakesIn(source).isFree(name, own?.file.path) ? name : '';
  }

  /** Files that nobody has told us of yet, where a new note of this title would go. They may hold that very note. */
  unseenNamesakes(title: string, { inbox }: Source): string[] {
    return ['.tid', '.md', '.json']
      .map((extension) => join(inbox, String(fileNames(title, extension).next().value)))
      .filter((path) => !this.#files.index.files.has(path) && exists(path));
  }

  /** A change of type alone keeps the name that the user gave to the file. */
  #keptName({ file: { path, stored }, title }: Origin, fields: Fields): string | undefined {
    const isKept = title === fields.title && stored.notes.length === 1 && !this.#files.index.relatives.copyAt(path);
    return isKept ? basename(path, extname(path)) : undefined;
  }

  #keptFormat(
    { file, parsed, content, title }: Origin,
    fields: Fields,
    { extension: wanted }: Destination,
  ): Candidate | undefined {
    if (parsed.format === 'meta') return undefined;
    const extension = extname(file.path);
    const old = parsed.notes.findLast((note) => note.title === title);
    const isShared = parsed.notes.length > 1;
    const changedType = baseType(old?.type) !== baseType(fields.type) && !isDraft(fields);
    if (!isShared && (changedType || (wanted !== undefined && wanted !== extension))) return undefined;
    return { extension, template: { ...parsed, body: content.body } };
  }

  #newFormats(fields: Fields, { extension: wanted }: Destination): Candidate[] {
    const standard: Candidate[] = [
      { extension: '.tid', template: blankTemplate('tid') },
      { extension: '.json', template: blankTemplate('json') },
    ];
    if (wanted === '.json') return standard.slice(1);
    const natural =
      isDraft(fields) || fields._canonical_uri !== undefined ? undefined : this.#parser.extensionOf(fields.type ?? '');
    const extension = wanted !== undefined && /^(\.[\w-]{1,15}){1,2}$/.test(wanted) ? wanted : natural;
    const type = this.#parser.typeOf(`note${extension}`);
    // Stock TiddlyWiki reads an .hta as UTF-16, and any extension that it does not know as UTF-8.
    const suitsPair =
      type !== TID_TYPE &&
      type !== 'application/hta' &&
      (type !== undefined || !this.#parser.isBinaryType(fields.type));
    if (extension === undefined || !suitsPair) return standard;
    return [{ extension, template: blankTemplate('pair', this.#parser.isBinaryType(type)) }, ...standard];
  }

  #freePath(folder: string, name: string, extension: string, planned: FileStep[], own?: Origin): string {
    const isFree = (path: string): boolean =>
      path === own?.file.path ||
      !(
        this.#files.index.hasSimilarPath(path) ||
        exists(path) ||
        exists(`${path}.meta`) ||
        planned.some((step) => foldName(step.path) === foldName(path))
      );
    return (
      fileNames(name, extension)
        .map((fileName) => join(folder, fileName))
        .find(isFree) ?? folder
    );
  }

  /** Undefined unless the result would be loaded again as exactly the notes that it is meant to hold. */
  #print(
    path: string,
    template: Template,
    title: string,
    fields: Fields | null,
    own?: Origin | 'as named',
  ): Printed | undefined {
    // Stock TiddlyWiki loses a field of this name when it joins a body to its .meta.
    if (template.format === 'pair' && fieldOf(fields, '__proto__') !== undefined) return undefined;
    const entry = this.#files.entryFor(path, template.format === 'pair' || template.format === 'bare');
    if (!entry || !isWritable(entry)) return undefined;
    const isNamed = template.format === 'markdown' && own !== 'as named';
    const name = isNamed ? this.#nameAt(entry, template.format, own) : undefined;
    const printed = printFile(path, { ...template, name }, title, fields);
    if (printed.content.body.length > NOTE_LIMIT.bytes) return undefined;
    try {
      const { notes } = parseEntry(this.#parser, entry, printed.content, name);
      const isExact =
        notes.length === printed.notes.length && notes.every((note, index) => sameFields(note, printed.notes[index]));
      return isExact ? printed : undefined;
    } catch {
      return undefined;
    }
  }
}
