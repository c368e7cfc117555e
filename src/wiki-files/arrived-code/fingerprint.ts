import { hash } from 'node:crypto';
import type { Fields } from '../../domain/fields.ts';
import { codeIn, essenceOf } from '../../domain/is-code.ts';

const known = new WeakMap<Fields, string | null>();

/** Two versions of a note or a plugin have the same one if they run the same code. Null if it runs none. */
export function fingerprintOf(note: Fields | null | undefined): string | null {
  if (!note) return null;
  if (!known.has(note)) {
    const code = codeIn(note).map(essenceOf).sort();
    known.set(note, code.length === 0 ? null : hash('sha256', code.join('\n')));
  }
  return known.get(note) ?? null;
}
