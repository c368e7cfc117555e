import { posix } from 'node:path';
import { sameFields, type Fields } from '../../domain/fields.ts';
import { RockpoolError } from '../../domain/errors.ts';
import { fileNames, foldName } from '../../wiki-files/disk/file-names.ts';
import { blankTemplate, printFile, type Template } from '../../wiki-files/formats/file-printer.ts';
import { bodyOf, parseFile, type NoteFile, type PlacedNote } from './note-files.ts';

export const holdsExactly = (file: NoteFile | undefined, notes: Fields[]): file is NoteFile =>
  file?.parsed.notes.length === notes.length &&
  notes.every((note, index) => sameFields(note, file.parsed.notes[index]));

const templateOf = ({ parsed, content, name }: NoteFile): Template => ({ ...parsed, body: content.body, name });

/** Undefined unless the result reads back as exactly what it is meant to hold. */
function print(
  path: string,
  scope: string,
  template: Template,
  title: string,
  fields: Fields | null,
): NoteFile | undefined {
  const { content, notes } = printFile(path, template, title, fields);
  const file = parseFile(path, scope, content.body, content.meta, template.name);
  return holdsExactly(file, notes) ? file : undefined;
}

/** Changes notes in a set of files that is held in memory. */
export class NoteEditor {
  /** What the changed files have become. Undefined is a deletion. */
  readonly changed = new Map<string, NoteFile | undefined>();
  readonly #files: Map<string, NoteFile | undefined>;
  readonly #taken: Set<string>;

  /** New files keep clear of `paths`, also where letter case is ignored. */
  constructor(files: Map<string, NoteFile | undefined>, paths: string[]) {
    this.#files = new Map(files);
    this.#taken = new Set(paths.map((path) => foldName(bodyOf(path))));
  }

  set(path: string, file: NoteFile | undefined): void {
    this.#files.set(path, file);
    this.changed.set(path, file);
    this.#taken.add(foldName(path));
  }

  remove({ file: { path, scope }, fields: { title } }: PlacedNote): void {
    const file = this.#files.get(path);
    if (!file) return;
    const isLast = file.parsed.notes.length === 1;
    this.set(path, isLast ? undefined : (print(path, scope, templateOf(file), title, null) ?? file));
  }

  /** The note stays in its file if that can hold it. */
  replace(note: PlacedNote, fields: Fields): void {
    if (sameFields(note.fields, fields)) return;
    const { path, scope } = note.file;
    const file = this.#files.get(path);
    const printed = file && print(path, scope, templateOf(file), note.fields.title, fields);
    if (printed) return this.set(path, printed);
    this.remove(note);
    this.addBeside(note.file, fields);
  }

  /** Brings in a note whose file was passed over: to the same path, if that is free or holds a list of notes. */
  bringIn({ file: source, fields: original }: PlacedNote, fields: Fields): void {
    const { path, scope, parsed } = source;
    const present = this.#files.get(path);
    let file: NoteFile | undefined;
    if (!present && parsed.notes.length === 1) {
      file = sameFields(original, fields) ? source : print(path, scope, templateOf(source), original.title, fields);
    } else if (present?.parsed.format === 'json' && parsed.notes.length > 1) {
      file = print(path, scope, { ...present.parsed, notes: [...present.parsed.notes, fields] }, fields.title, fields);
    }
    if (file) this.set(path, file);
    else this.addBeside(source, fields);
  }

  /** Makes a file for one note, in the format of `model` if that suits. JSON, the last resort, holds any note. */
  addBeside(model: NoteFile, fields: Fields, folder = posix.dirname(model.path)): void {
    const { format, notes } = model.parsed;
    const like: [string, Template][] =
      notes.length === 1 && format !== 'multids'
        ? [[posix.extname(model.path), templateOf({ ...model, name: undefined })]]
        : [];
    const formats: [string, Template][] = [...like, ['.tid', blankTemplate('tid')], ['.json', blankTemplate('json')]];
    for (const [extension, template] of formats) {
      const paths = fileNames(fields.title, extension).map((name) => posix.join(folder, name));
      const path = paths.find((candidate) => !this.#taken.has(foldName(candidate))) ?? '';
      const file = print(path, model.scope, template, notes[0]?.title ?? '', fields);
      if (file) return this.set(path, file);
    }
    throw new RockpoolError('note-unstorable', { title: fields.title });
  }
}
