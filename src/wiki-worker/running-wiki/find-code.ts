import { isCode } from '../../domain/is-code.ts';
import type { Fields } from '../../domain/fields.ts';

/** The titles of the notes and plugins that would run JavaScript when the wiki starts. */
export function findCode(notes: Iterable<Fields>): string[] {
  const holdsCode = (note: Fields): boolean => {
    if (note['plugin-type'] === undefined) return isCode(note);
    try {
      return Object.values((JSON.parse(note.text ?? '') as { tiddlers: Record<string, Fields> }).tiddlers).some(isCode);
    } catch {
      return isCode(note);
    }
  };
  return [...notes].filter(holdsCode).map(({ title }) => title);
}
