import { stretchesIn, withRecord } from './conflict-record.ts';
import { fieldOf, sameFields, toFields, type Fields } from './fields.ts';
import { kindOf } from './merge/kinds.ts';
import { mergeSet } from './merge/order.ts';
import { bySide, byVersion, onlyChange, SIDES, textOf } from './merge/pieces.ts';
import type { BySide, Piece, SideName } from './merge/pieces.ts';
import { mergeText } from './merge/text.ts';
import { sharedIfVersions } from './merge/twins.ts';
import { isSecret } from './private-marks.ts';
import { formatTitleList, parseTitleList } from './title-list.ts';

export interface Merge {
  /** With every change that merged, and with mine wherever the sides conflict. Null if the note is deleted. */
  merged: Fields | null;
  /** The same with theirs wherever the sides conflict, if they do, and a record of those places. It must be kept as a conflict copy. */
  conflicting?: Fields;
}

interface Notes extends BySide<Fields> {
  base: Fields | null;
}

type Value = string | undefined;

/** The side that was written first. It is the same on whichever device the two meet. */
function leaderOf({ mine, theirs }: Notes): SideName {
  for (const name of ['modified', 'text', ...Object.keys({ ...mine, ...theirs }).sort()]) {
    const [ours = '', others = ''] = [fieldOf(mine, name), fieldOf(theirs, name)];
    if (ours !== others) return ours < others ? 'mine' : 'theirs';
  }
  return 'mine';
}

function mergeTexts(notes: Notes, leader: SideName): Piece[] {
  const texts = byVersion((name) => notes[name]?.text ?? '');
  const kinds = bySide((name) => kindOf(notes[name]));
  if (kinds.mine !== kinds.theirs) {
    const isRetyped = notes.base && kinds.mine !== 'whole' && kinds.theirs !== 'whole';
    return mergeText(texts, isRetyped ? 'code' : 'whole', leader);
  }
  const isUnrelatedProse = !notes.base && (kinds.mine === 'wikitext' || kinds.mine === 'markdown');
  const wereCreatedTogether = Boolean(notes.mine.created) && notes.mine.created === notes.theirs.created;
  const shared = isUnrelatedProse ? sharedIfVersions(texts, wereCreatedTogether) : undefined;
  return shared === undefined
    ? mergeText(texts, kinds.mine, leader)
    : mergeText({ ...texts, base: shared }, 'code', leader);
}

/** Undefined if the two values conflict. */
function mergeField(name: string, notes: Notes, leader: SideName): { value: Value } | undefined {
  const values = byVersion((version) => fieldOf(notes[version], name));
  const only = onlyChange(values);
  if (only) return only;
  const { mine, theirs } = values;
  const [earlier, later] = [mine, theirs].filter((value) => value !== undefined).sort();
  switch (name) {
    case 'tags':
    case 'list':
    case 'aliases': {
      const lists = byVersion((version) => parseTitleList(values[version]));
      return { value: formatTitleList(mergeSet(lists, leader)) };
    }
    case 'modified':
      return { value: later ?? earlier };
    case 'modifier':
      return { value: leader === 'mine' ? theirs : mine };
    case 'created':
      return { value: earlier };
    case 'creator':
      return { value: values[leader] ?? earlier };
    default:
      // As with whole notes, an edit beats a deletion.
      return later === undefined ? { value: earlier } : undefined;
  }
}

/** A TiddlyWiki date that this side has set. */
function timeOf(note: Fields, base: Fields | null): number | undefined {
  const date = note.modified === base?.modified ? '' : (note.modified ?? '');
  const time = Date.parse(date.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)\d*$|.*/, '$1-$2-$3T$4:$5:$6Z'));
  return Number.isNaN(time) ? undefined : time;
}

/** Whether a side has put a new note under the title. An edit of the old note has no place in that. */
const isReplaced = ({ base, mine, theirs }: Notes): boolean =>
  mine.created !== theirs.created &&
  [mine, theirs].some(({ created }) => Boolean(base?.created) && (created ?? '') > (base?.created ?? ''));

/** Whether what a side wrote in a private note would come to stand in one that is not. */
const wouldExpose = (notes: Notes, outcome: BySide<Fields>): boolean =>
  SIDES.some((side) => notes[side].text !== notes.base?.text && isSecret(notes[side])) &&
  SIDES.some((side) => !isSecret(outcome[side]));

/** The one three-way merge of notes. Null stands for a note that does not exist on that side. */
export function mergeNotes(base: Fields | null, mine: Fields | null, theirs: Fields | null): Merge {
  if (sameFields(base, theirs) || sameFields(mine, theirs)) return { merged: mine };
  if (sameFields(base, mine)) return { merged: theirs };
  if (!mine || !theirs) return { merged: mine ?? theirs };
  const notes = { base, mine, theirs };
  const writers = bySide((side) => ({ time: timeOf(notes[side], base) }));
  const apart = (): Merge => ({ merged: mine, conflicting: withRecord(theirs, { writers }) });
  if (isReplaced(notes)) return apart();
  const leader = leaderOf(notes);
  const onlyText = onlyChange(byVersion((name) => notes[name]?.text));
  const pieces = onlyText ? [] : mergeTexts(notes, leader);
  const places = { text: stretchesIn(pieces), fields: [] as string[] };
  const results = Object.keys({ ...mine, ...theirs }).map((name): [string, BySide<Value>] => {
    if (name === 'text') return [name, bySide((side) => (onlyText ? onlyText.value : textOf(pieces, side)))];
    // A text that conflicts stays with its own type.
    const isTied = name === 'type' && places.text.length > 0 && kindOf(mine) !== kindOf(theirs);
    const settled = isTied ? undefined : mergeField(name, notes, leader);
    if (!settled) places.fields.push(name);
    return [name, bySide((side) => (settled ? settled.value : fieldOf(notes[side], name)))];
  });
  const outcome = bySide((side) => toFields(results.map(([name, values]) => [name, values[side]])));
  if (wouldExpose(notes, outcome)) return apart();
  if (places.text.length + places.fields.length === 0) return { merged: outcome.mine };
  const title = places.fields.includes('title') ? theirs.title : undefined;
  return { merged: outcome.mine, conflicting: withRecord(outcome.theirs, { writers, places, title }) };
}
