// The one rule for which notes stay out of a site, as docs/publishing.md states it. What may be private does.
import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { KeptOut } from '../../../contracts/transfer.ts';
import { CONFLICT_OF } from '../../../domain/conflict-copy.ts';
import { isDraft, isSystemTitle, type Fields } from '../../../domain/fields.ts';
import { formatTitleList, parseTitleList } from '../../../domain/title-list.ts';
import { suspectedCopies, suspectedOriginals, type Tie } from '../../../wiki-files/disk/drive-copies.ts';
import type { FileIndex, NoteFile } from '../../../wiki-files/disk/file-index.ts';
import { isTrace } from '../../../wiki-files/privacy.ts';
import { leaderOf } from '../../../wiki-files/routing-rules.ts';
import { isMarkedPublic, privateMark } from '../../../domain/private-marks.ts';
import type { Admission } from '../throwaway-wiki.ts';
import { lookalikesOf } from './lookalikes.ts';

type Why = Omit<KeptOut, 'title'>;

export function withoutTitles(note: Fields, field: string, titles: Set<string>): Fields {
  const listed = parseTitleList(note[field]);
  const kept = listed.filter((title) => !titles.has(title));
  return kept.length === listed.length ? note : { ...note, [field]: formatTitleList(kept) };
}

/** A `.meta` that was cut short, overwritten, misnamed or not downloaded yet may have held a mark. */
function damagedMeta({ path, stored, rules }: NoteFile): string | undefined {
  const name = basename(path);
  if (stored.format === 'pair') {
    const isCut = stored.titledBy === 'name' && rules[0] === null;
    const isSpoilt = /\0|^[<=>]{7}|^[^:#\n]*priv[^:\n]*$/im.test(stored.header);
    return isCut || isSpoilt ? `${name}.meta` : undefined;
  }
  if (stored.titledBy !== 'name' || stored.format === 'tid') return undefined;
  const strays = [`${basename(path, extname(path))}.meta`, `${name}.meta.txt`, `${name}.META`, `.${name}.meta.icloud`];
  return strays.find((stray) => existsSync(join(dirname(path), stray)));
}

/** What a note and each file that holds its title say of it. */
function ownReason(note: Fields, index: FileIndex): Why | undefined {
  if (isDraft(note)) return { reason: 'draft', detail: '' };
  if (note[CONFLICT_OF] !== undefined) return { reason: 'conflict', detail: note[CONFLICT_OF] };
  const holders = index.holders(note.title);
  for (const { file, fields } of holders.toReversed()) {
    const mark = privateMark(fields, file.stored.header);
    const name = basename(file.path);
    if (mark !== undefined) return { reason: 'marked', detail: holders.length > 1 ? `${mark} (${name})` : mark };
    const damaged = isMarkedPublic(fields) ? undefined : damagedMeta(file);
    if (damaged !== undefined) return { reason: 'damaged', detail: damaged };
  }
  const mark = holders.some(({ fields }) => fields === note) ? undefined : privateMark(note);
  return mark === undefined ? undefined : { reason: 'marked', detail: mark };
}

/** Files that would have had one title may be two versions of one note, unless they are untitled and in two folders. */
function suspectedNamesakes(index: FileIndex): Tie[] {
  const retitled = [...index.files.values()].filter(
    ({ stored, notes }) => stored.titledBy === 'name' && notes[0]?.title !== stored.notes[0]?.title,
  );
  const beside = Map.groupBy(retitled, ({ path, stored }) => join(dirname(path), stored.notes[0]?.title ?? ''));
  return [...beside.values()].flatMap((group) => {
    const titled = index
      .holders(group[0]?.stored.notes[0]?.title ?? '')
      .filter(({ file }) => file.stored.titledBy !== 'name');
    const titles = [...group.flatMap(({ notes }) => notes), ...titled.map(({ fields }) => fields)].map(
      ({ title }) => title,
    );
    return titles.flatMap((title) => titles.map((other): Tie => [title, other]));
  });
}

/** Why each note stays out that must. `inSubWikis` are those that are private wherever notes leave the app. */
export function reasonsToKeepOut(index: FileIndex, notes: Fields[], inSubWikis: Set<string>): Map<string, Why> {
  const out = new Map<string, Why>();
  for (const note of notes) {
    const why = inSubWikis.has(note.title) ? { reason: 'subWiki' as const, detail: '' } : ownReason(note, index);
    if (why) out.set(note.title, why);
  }
  const keepOut = (title: string, why: Why): boolean => !out.has(title) && !!out.set(title, why);
  const shown = new Map(notes.map((note) => [note.title, note]));
  const mayDoubt = (title: string): boolean => shown.has(title) && !isMarkedPublic(shown.get(title) ?? { title });
  for (const copy of notes) {
    const title = copy[CONFLICT_OF];
    if (title === undefined || !shown.has(title) || isDraft(copy)) continue;
    const mark = privateMark(copy, index.holder(copy.title)?.file.stored.header);
    if (mark !== undefined) keepOut(title, { reason: 'privateCopy', detail: copy.title });
  }
  for (const file of index.files.values()) {
    const unread = suspectedOriginals(file, index.files).find(({ fault }) => fault);
    for (const { title } of unread ? file.notes : [])
      if (mayDoubt(title)) keepOut(title, { reason: 'damaged', detail: basename(unread?.path ?? '') });
  }
  // A draft or a conflict copy is like its note, which is no reason to keep that out.
  const secrets = notes.filter((note) => out.has(note.title) && leaderOf(note) === undefined);
  const others = notes.filter(({ title }) => !out.has(title));
  const pairs = [
    ...suspectedCopies(index.files),
    ...suspectedNamesakes(index),
    ...lookalikesOf(index, secrets, others),
  ].filter(([title]) => mayDoubt(title));
  const spread = ([title, other]: Tie): boolean =>
    out.has(other) && keepOut(title, { reason: 'lookalike', detail: other });
  for (let isSpreading = true; isSpreading;) isSpreading = pairs.filter(spread).length > 0;
  return out;
}

/** The text of a plugin's own machinery is not searched for marks: its manual may well speak of private notes. */
function packedReason(note: Fields): Omit<KeptOut, 'title'> | undefined {
  if (isDraft(note)) return { reason: 'draft', detail: '' };
  if (note[CONFLICT_OF] !== undefined) return { reason: 'conflict', detail: note[CONFLICT_OF] };
  const mark = privateMark(isSystemTitle(note.title) ? { ...note, text: '' } : note);
  return mark === undefined ? undefined : { reason: 'marked', detail: mark };
}

/** Which notes may be in the store that a site is rendered from. What is not there cannot leak. */
export function publicOnly(): Admission & { keptOut: KeptOut[] } {
  const keptOut: KeptOut[] = [];
  return {
    keptOut,
    subWikis: false,
    withhold(wiki, notes, inSubWikis) {
      const { traces = [], others = [] } = Object.groupBy(notes, ({ title }) => (isTrace(title) ? 'traces' : 'others'));
      for (const [title, why] of reasonsToKeepOut(wiki.files.index, others, inSubWikis))
        keptOut.push({ title, ...why });
      return new Set([...traces, ...keptOut].map(({ title }) => title));
    },
    withholdPacked(note) {
      const why = packedReason(note);
      if (why) keptOut.push({ title: note.title, ...why });
      return why !== undefined;
    },
    prepare: (notes, withheld) =>
      notes.map((note) => withoutTitles(note, note.title === '$:/DefaultTiddlers' ? 'text' : 'list', withheld)),
  };
}
