import { basename, dirname, extname, join, relative, resolve, sep } from 'node:path';
import { z } from 'zod';
import { reasonOf, RockpoolError, type ErrorData } from '../../domain/errors.ts';
import { fieldOf, toFields, type Fields } from '../../domain/fields.ts';
import { fromAddress } from '../../domain/from-address.ts';
import { formatTitleList } from '../../domain/title-list.ts';
import { statIfPresent } from '../../storage/paths.ts';
import { readJsonFile } from '../../storage/read-json.ts';
import { withDatesRead } from './date-fields.ts';
import { toTiddlyDate } from './dates.ts';
import type { FileParser } from './file-parser.ts';
import type { FileContent, ParsedFile } from './format.ts';

/** A folder that holds this file is loaded as the file says, and not by listing it. */
export const FILES_LIST = 'tiddlywiki.files';

const affixes = { prefix: z.string().optional(), suffix: z.string().optional() };
const derivedSchema = z.looseObject({ source: z.string().optional(), ...affixes });
const fieldRuleSchema = z.union([
  z.string(),
  z.array(z.string()),
  derivedSchema,
  z.union([z.number(), z.boolean()]).transform(() => ({})),
]);
const ruleShape = {
  isTiddlerFile: z.coerce.boolean().optional(),
  fields: z.record(z.string(), fieldRuleSchema).default({}),
};
const listSchema = z.looseObject({
  tiddlers: z.array(z.looseObject({ file: z.string(), ...ruleShape, ...affixes })).default([]),
  directories: z
    .array(
      z.union([
        z.string(),
        z.looseObject({
          path: z.string(),
          filesRegExp: z.string().optional(),
          searchSubdirectories: z.coerce.boolean().optional(),
          isEditableFile: z.coerce.boolean().optional(),
          ...ruleShape,
        }),
      ]),
    )
    .default([]),
});

/** How a `tiddlywiki.files` list turns one file into notes. */
export interface ListRule {
  isTiddlerFile: boolean;
  editable: boolean;
  fields: Record<string, string | string[] | z.infer<typeof derivedSchema>>;
  /** The folder that the `filepath` and `subdirectories` sources are relative to. */
  root: string;
}

export interface ListedFolder {
  /** The path of the list that names it. */
  list: string;
  rule: ListRule;
  pattern: RegExp;
  recursive: boolean;
}

export interface FilesList {
  files: { path: string; rule: ListRule }[];
  folders: ListedFolder[];
  /** Folders that are loaded in the ordinary way. */
  plainFolders: string[];
  warnings: ErrorData[];
}

/** Such a note only points at its file, which is then neither read nor written. */
export const isPointerRule = (rule: ListRule | null): boolean => rule !== null && '_canonical_uri' in rule.fields;

export function readFilesList(folder: string): FilesList {
  const path = join(folder, FILES_LIST);
  const { tiddlers, directories } = readJsonFile(path, listSchema, 'files-list-invalid');
  const compile = (pattern: string | undefined): RegExp => {
    try {
      return new RegExp(pattern ?? '');
    } catch (error) {
      throw new RockpoolError('files-list-invalid', { path, reason: reasonOf(error) });
    }
  };
  return {
    files: tiddlers.map(({ file, isTiddlerFile = false, fields, prefix, suffix }) => ({
      path: resolve(folder, file),
      rule: {
        isTiddlerFile,
        editable: false,
        root: folder,
        fields: prefix || suffix ? { ...fields, text: { prefix, suffix } } : fields,
      },
    })),
    folders: directories
      .filter((entry) => typeof entry !== 'string')
      .map(
        ({
          path: root,
          isTiddlerFile = false,
          isEditableFile = false,
          fields,
          filesRegExp,
          searchSubdirectories = false,
        }) => ({
          list: path,
          rule: {
            isTiddlerFile,
            editable: isEditableFile && !('_canonical_uri' in fields),
            fields,
            root: resolve(folder, root),
          },
          pattern: compile(filesRegExp),
          recursive: searchSubdirectories,
        }),
      ),
    plainFolders: directories.filter((entry) => typeof entry === 'string').map((entry) => resolve(folder, entry)),
    warnings: [...tiddlers, ...directories].flatMap((entry) =>
      typeof entry === 'string' ? [] : unknownSources(path, entry.fields),
    ),
  };
}

const stemOf = (path: string): string => basename(path, extname(path));
function timeOf(path: string, time: 'birthtime' | 'mtime'): string | undefined {
  const stats = statIfPresent(path);
  return stats && toTiddlyDate(stats[time]);
}

/** What a list may take a field's value from. */
const SOURCES = new Map<string | undefined, (path: string, root: string) => string | undefined>([
  ['subdirectories', (path, root) => formatTitleList(relative(root, dirname(path)).split(sep).filter(Boolean))],
  ['filepath', (path, root) => relative(root, path).split(sep).join('/')],
  ['filename', (path) => basename(path)],
  ['filename-uri-decoded', (path) => fromAddress(basename(path))],
  ['basename', stemOf],
  ['basename-uri-decoded', (path) => fromAddress(stemOf(path))],
  ['extname', (path) => extname(path)],
  ['created', (path) => timeOf(path, 'birthtime')],
  ['modified', (path) => timeOf(path, 'mtime')],
]);

function unknownSources(path: string, fields: ListRule['fields']): ErrorData[] {
  return Object.entries(fields).flatMap(([field, rule]): ErrorData[] => {
    const source = typeof rule === 'string' || Array.isArray(rule) ? undefined : rule.source;
    return source === undefined || SOURCES.has(source)
      ? []
      : [{ code: 'files-list-source', details: { path, field, source } }];
  });
}

/** Reads a listed file. The list's fields override the file's own, and its `.meta` overrides both. */
export function parseListedFile(
  parser: FileParser,
  path: string,
  content: FileContent,
  rule: ListRule,
  name?: string,
): ParsedFile {
  const meta = parser.parseMeta(path, content.meta);
  const type = typeof rule.fields.type === 'string' ? rule.fields.type : undefined;
  const asText = (): ParsedFile => {
    const decoded = parser.decodeBody(path, content.body, type);
    const notes = [{ title: name ?? basename(path), text: decoded.text }];
    return {
      ...decoded,
      format: 'pair',
      notes,
      titledBy: 'name',
      header: content.meta?.toString() ?? '',
      warnings: [],
    };
  };
  const parsed = rule.isTiddlerFile ? parser.parse(path, content, name) : asText();
  const apply = (note: Fields): Fields => {
    const listed = Object.entries(rule.fields).map(([key, field]): [string, string | undefined] => {
      if (typeof field === 'string') return [key, field];
      if (Array.isArray(field)) return [key, formatTitleList(field)];
      const value = SOURCES.get(field.source)?.(path, rule.root) ?? fieldOf(note, key);
      return [key, field.prefix || field.suffix ? `${field.prefix ?? ''}${value ?? ''}${field.suffix ?? ''}` : value];
    });
    const fields = { ...note, ...toFields(listed), ...meta };
    return withDatesRead({ ...fields, title: fields.title || basename(path) });
  };
  const titledBy = meta?.title ? 'content' : rule.fields.title === undefined ? parsed.titledBy : 'list';
  return { ...parsed, titledBy, notes: parsed.notes.map(apply) };
}
