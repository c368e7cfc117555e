import type { Fields } from '../../../domain/fields.ts';
import { formatTitleList, parseTitleList } from '../../../domain/title-list.ts';
import { isTrace } from '../../../wiki-files/privacy.ts';
import { leaderOf } from '../../../wiki-files/routing-rules.ts';
import type { Admission } from '../throwaway-wiki.ts';

/** Front matter is as likely to say `Private: true`, and a mistake here cannot be taken back. */
const isMarkedPrivate = (note: Fields): boolean =>
  Object.entries(note).some(([name, value = '']) => /^private$/i.test(name) && /^\s*(yes|true)\s*$/i.test(value));

export function withoutTitles(note: Fields, field: string, titles: Set<string>): Fields {
  const listed = parseTitleList(note[field]);
  const kept = listed.filter((title) => !titles.has(title));
  return kept.length === listed.length ? note : { ...note, [field]: formatTitleList(kept) };
}

/** Which notes may be in the store that a site is rendered from. What is not there cannot leak. */
export const PUBLIC_ONLY: Admission = {
  subWikis: false,
  isWithheld: (note) => isTrace(note.title) || leaderOf(note) !== undefined || isMarkedPrivate(note),
  prepare: (notes, withheld) =>
    notes.map((note) => withoutTitles(note, note.title === '$:/DefaultTiddlers' ? 'text' : 'list', withheld)),
};
