import { fieldOf, sameFields, toFields, type Fields } from './fields.ts';
import { mergeLines } from './merge-lines.ts';
import { formatTitleList, parseTitleList } from './title-list.ts';

export interface Merge {
  /** Null if the note is deleted. */
  merged: Fields | null;
  /** The other side's note, whole, if part of it could not be taken. It must be kept as a conflict copy. */
  conflicting?: Fields;
}

type Value = string | undefined;
interface FieldMerge {
  value: Value;
  conflict: boolean;
}

function mergeList(base: Value, mine: Value, theirs: Value): string {
  const [was, ours, others] = [parseTitleList(base), parseTitleList(mine), parseTitleList(theirs)];
  const keptOrder = (list: string[], within: string[]): string =>
    list.filter((item) => within.includes(item)).join('\n');
  const iReordered = keptOrder(ours, was) !== keptOrder(was, ours);
  const theyReordered = keptOrder(others, was) !== keptOrder(was, others);
  const [lead, follow] = theyReordered && !iReordered ? [others, ours] : [ours, others];
  const result = lead.filter((item) => !was.includes(item) || follow.includes(item));
  follow.forEach((item, index) => {
    if (was.includes(item) || result.includes(item)) return;
    const successor = follow.slice(index + 1).find((later) => result.includes(later));
    result.splice(successor === undefined ? result.length : result.indexOf(successor), 0, item);
  });
  return formatTitleList(result);
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function mergeText(base: Value, mine: Fields, theirs: Value): FieldMerge {
  const { text, conflict } = mergeLines(base ?? '', mine.text ?? '', theirs ?? '');
  const brokeJson = mine.type === 'application/json' && isJson(mine.text ?? '') && !isJson(text);
  return brokeJson ? { value: mine.text, conflict: true } : { value: text, conflict };
}

function mergeField(name: string, base: Fields | null, mine: Fields, theirs: Fields): FieldMerge {
  const [was, ours, others] = [fieldOf(base, name), fieldOf(mine, name), fieldOf(theirs, name)];
  const settled = (value: Value): FieldMerge => ({ value, conflict: false });
  if (others === was || others === ours) return settled(ours);
  if (ours === was) return settled(others);
  switch (name) {
    case 'text':
      if ((ours ?? '') === (was ?? '')) return settled(others);
      if ((others ?? '') === (was ?? '')) return settled(ours);
      return mergeText(was, mine, others);
    case 'tags':
    case 'list':
      return settled(mergeList(was, ours, others));
    case 'modified':
      return settled((ours ?? '') > (others ?? '') ? ours : others);
    case 'modifier':
      return settled((mine.modified ?? '') >= (theirs.modified ?? '') ? ours : others);
    case 'created':
      return settled(ours !== undefined && (others === undefined || ours < others) ? ours : others);
    case 'creator':
      return settled(others ?? ours);
    default:
      // As with whole notes, an edit beats a deletion.
      return ours === undefined || others === undefined ? settled(ours ?? others) : { value: ours, conflict: true };
  }
}

/** The one three-way merge of notes. Null stands for a note that does not exist on that side. */
export function mergeNotes(base: Fields | null, mine: Fields | null, theirs: Fields | null): Merge {
  if (sameFields(base, theirs) || sameFields(mine, theirs)) return { merged: mine };
  if (sameFields(base, mine)) return { merged: theirs };
  if (!mine || !theirs) return { merged: mine ?? theirs };
  const names = new Set([...Object.keys(mine), ...Object.keys(theirs)]);
  const results = [...names].map((name) => [name, mergeField(name, base, mine, theirs)] as const);
  const merged = toFields(results.map(([name, { value }]) => [name, value]));
  return results.some(([, { conflict }]) => conflict) ? { merged, conflicting: theirs } : { merged };
}
