// A header's dates, between the spelling in its file and the one that TiddlyWiki needs.
import type { ErrorData } from '../../domain/errors.ts';
import { isDraft, toFields, withoutFields, type Fields } from '../../domain/fields.ts';
import { readDate } from './dates.ts';

export const DATE_FIELDS = ['created', 'modified'];

const PROBLEMS = { ambiguous: 'file-date-ambiguous', unreadable: 'file-date-unreadable' } as const;

/** What the templates of a vault have in place of a date. */
const PLACEHOLDER = /\{\{.*\}\}|<%.*%>/;

/** The field that holds a date which cannot be read. In its own field, TiddlyWiki would make some date of it. */
export const asWritten = (name: string): string => `${name}-as-written`;

/** The note that a header with these fields stands for. */
export function withDatesRead(written: Fields): Fields {
  let note = written;
  for (const name of DATE_FIELDS) {
    const value = written[name];
    if (value === undefined) continue;
    const reading = readDate(value);
    if ('fault' in reading) note = { ...withoutFields(note, [name]), [asWritten(name)]: value };
    else if (reading.date !== value) note = { ...note, [name]: reading.date };
  }
  return note;
}

export function dateProblems(path: string, written: Fields): ErrorData[] {
  return DATE_FIELDS.flatMap((field): ErrorData[] => {
    const value = written[field] ?? '';
    const reading = readDate(value);
    return 'fault' in reading && !PLACEHOLDER.test(value)
      ? [{ code: PROBLEMS[reading.fault], details: { path, field, value } }]
      : [];
  });
}

/**
 * The fields to write for a note, in a header that held `before`. A date keeps its spelling until it changes. One that
 * could not be read is not replaced by the `created` that TiddlyWiki stamps on a note which has none.
 */
export function withDatesSpelt(note: Fields, before: Partial<Fields> = {}): Fields {
  // A draft must come back as its editor has it.
  if (isDraft(note)) return note;
  const read = withDatesRead({ title: '', ...before });
  const spell = (name: string): string | undefined => {
    const [value, unread] = [note[name], note[asWritten(name)]];
    if (unread !== undefined && (value === undefined || name === 'created')) return unread;
    return value !== undefined && value === read[name] ? before[name] : value;
  };
  const rest = withoutFields(note, DATE_FIELDS.map(asWritten));
  return toFields(Object.entries({ ...rest, ...Object.fromEntries(DATE_FIELDS.map((name) => [name, spell(name)])) }));
}
