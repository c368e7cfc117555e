import { RockpoolError, type ErrorData } from '../../domain/errors.ts';
import type { Fields } from '../../domain/fields.ts';
import { syntaxFault } from '../../storage/read-json.ts';

/** The items of a JSON file's array, or its one value. */
export function readJsonItems(path: string, text: string): unknown[] {
  if (text.trim() === '') return [];
  try {
    const value: unknown = JSON.parse(text);
    return Array.isArray(value) ? (value as unknown[]) : [value];
  } catch (error) {
    throw new RockpoolError('file-invalid-json', { path, reason: syntaxFault(error) });
  }
}

/** Whether stock TiddlyWiki would take this value from a JSON file as a tiddler. */
export function isStorableNote(value: unknown): value is Fields {
  if (typeof value !== 'object' || value === null || !Object.hasOwn(value, 'title')) return false;
  // eslint-disable-next-line no-control-regex -- TiddlyWiki's own rule for field names
  return Object.entries(value).every(([name, field]) => typeof field === 'string' && !/[\0-\x1f]/.test(name));
}

/** Why items that were evidently meant as notes are not, such as a number or an array in a field. */
export function almostNotes(path: string, items: unknown[]): ErrorData | undefined {
  const objects = items.filter((item): item is Record<string, unknown> => typeof item === 'object' && item !== null);
  if (objects.length < items.length || !objects.some((item) => 'title' in item && 'text' in item)) return undefined;
  for (const [index, item] of objects.entries()) {
    const field = ['title', ...Object.keys(item)].find((name) => typeof item[name] !== 'string');
    if (field !== undefined) return { code: 'file-not-notes', details: { path, item: index + 1, field } };
  }
  return undefined;
}
