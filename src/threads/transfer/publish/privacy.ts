import { CONFLICT_OF } from '../../../domain/conflict-copy.ts';
import { isDraft, type Fields } from '../../../domain/fields.ts';
import { formatTitleList, parseTitleList } from '../../../domain/title-list.ts';
import { ORIGINAL_PATHS, type Admission } from '../throwaway-wiki.ts';

/** What was open, searched for or being imported. These hold titles and text of any note. */
const TRACES = /^\$:\/(StoryList$|HistoryList$|Import$|state\/|temp\/)/;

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
  isWithheld: (note) => isDraft(note) || note[CONFLICT_OF] !== undefined || isMarkedPrivate(note),
  prepare: (notes, withheld) =>
    notes
      .filter(({ title }) => title !== ORIGINAL_PATHS && !TRACES.test(title))
      .map((note) => withoutTitles(note, note.title === '$:/DefaultTiddlers' ? 'text' : 'list', withheld)),
};
