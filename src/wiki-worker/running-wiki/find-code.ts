import { codeIn } from '../../domain/is-code.ts';
import type { Fields } from '../../domain/fields.ts';

/** The titles of the notes and plugins that would run JavaScript when the wiki starts. */
export const findCode = (notes: Fields[]): string[] => [
  ...new Set(notes.filter((note) => codeIn(note).length > 0).map(({ title }) => title)),
];
