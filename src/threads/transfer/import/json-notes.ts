import { RockpoolError } from '../../../domain/errors.ts';
import { toFields, type Fields } from '../../../domain/fields.ts';
import { formatTitleList } from '../../../domain/title-list.ts';

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function asField(value: unknown): string | undefined {
  if (value === null || typeof value === 'string') return value ?? undefined;
  const isList = Array.isArray(value) && value.every((item) => typeof item === 'string');
  return isList ? formatTitleList(value) : JSON.stringify(value);
}

/** Reads a list of tiddlers, one tiddler, or tiddlers by title; in TiddlyWiki's form or TiddlyWeb's. */
export function notesFromJson(value: unknown, path: string): Fields[] {
  const isMap = isObject(value) && typeof value.title !== 'string';
  const items: unknown[] = Array.isArray(value)
    ? value
    : isMap
      ? Object.values(isObject(value.tiddlers) && !('title' in value.tiddlers) ? value.tiddlers : value)
      : [value];
  return items.map((item, index) => {
    const { fields, ...rest } = isObject(item) ? item : {};
    const entries = Object.entries(isObject(fields) ? { ...fields, ...rest } : isObject(item) ? item : {});
    const note = toFields(entries.map(([name, field]) => [name, asField(field)]));
    if (!note.title) throw new RockpoolError('import-untitled', { path, item: index + 1 });
    return note;
  });
}
