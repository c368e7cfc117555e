// Merges JSON by key. Values are copied as they were written, so layout, order and long numbers stay.
import { parseTree, type Node, type ParseError } from 'jsonc-parser';
import { clusterHunks, isShared, overlap } from './clusters.ts';
import { diffItems, oneByOne } from './diff.ts';
import { mergeKeys } from './order.ts';
import { bySide, byVersion, either, otherSide, SIDES } from './pieces.ts';
import type { BySide, Piece, SideName, Versions } from './pieces.ts';

interface Value {
  node: Node;
  /** The whole text that it is part of. */
  text: string;
}

const sourceOf = ({ node, text }: Value): string => text.slice(node.offset, node.offset + node.length);
const partsOf = ({ node, text }: Value): Value[] => (node.children ?? []).map((child) => ({ node: child, text }));
const valueOf = (member: Value): Value => partsOf(member)[1] as Value;
const membersOf = (value: Value | undefined): Map<string, Value> =>
  new Map((value ? partsOf(value) : []).map((member) => [String(member.node.children?.[0]?.value), member]));

/** The same for values that differ only in layout or in the order of their keys. */
function meaningOf(value: Value): string {
  if (value.node.type === 'array') return `[${partsOf(value).map(meaningOf).join()}]`;
  if (value.node.type === 'string') return JSON.stringify(value.node.value);
  if (value.node.type !== 'object') return sourceOf(value);
  const members = [...membersOf(value)].map(([key, member]) => `${JSON.stringify(key)}:${meaningOf(valueOf(member))}`);
  return `{${members.sort().join()}}`;
}

const same = (a: Value, b: Value): boolean => sourceOf(a) === sourceOf(b) || meaningOf(a) === meaningOf(b);

/** Writes an object's or an array's parts in the layout of the side that has more of them. */
function enclose(parts: Piece[][], sides: BySide<Value>, leader: SideName): Piece[] {
  const count = (name: SideName): number => Math.min(sides[name].node.children?.length ?? 0, 2);
  const { node, text } = sides[count(otherSide(leader)) > count(leader) ? otherSide(leader) : leader];
  const [first, second, last] = [node.children?.[0], node.children?.[1], node.children?.at(-1)];
  const end = node.offset + node.length;
  if (!first || !last || parts.length === 0) return [`${text[node.offset]}${text[end - 1]}`];
  const open = text.slice(node.offset, first.offset);
  const comma = second ? text.slice(first.offset + first.length, second.offset) : `,${open.slice(1)}`;
  const inside = parts.flatMap((part, index) => (index > 0 ? [comma, ...part] : part));
  return [open, ...inside, text.slice(last.offset + last.length, end)];
}

function mergeObjects(base: Value | undefined, sides: BySide<Value>, leader: SideName): Piece[] {
  const members = { base: membersOf(base), ...bySide((name) => membersOf(sides[name])) };
  const parts = mergeKeys(members, leader, (a, b) => same(valueOf(a), valueOf(b))).map((key) => {
    const [was, mine, theirs] = [members.base.get(key), members.mine.get(key), members.theirs.get(key)];
    if (!mine || !theirs) return [sourceOf((mine ?? theirs) as Value)];
    const lead = { mine, theirs }[leader];
    const values = { mine: valueOf(mine), theirs: valueOf(theirs) };
    const label = lead.text.slice(lead.node.offset, values[leader].node.offset);
    return [label, ...mergeValues(was && valueOf(was), values, leader)];
  });
  return enclose(parts, sides, leader);
}

/** Two new records with one of these are two versions of one record. */
const recordName = (value: Value): string | undefined => {
  const members = membersOf(value.node.type === 'object' ? value : undefined);
  const member = members.get('id') ?? members.get('title') ?? members.get('name');
  return member && meaningOf(valueOf(member));
};

/** Undefined if the two sides' changes to the array cannot both stand. */
function mergeArrays(base: Value | undefined, sides: BySide<Value>, leader: SideName): Piece[] | undefined {
  const items = { base: base ? partsOf(base) : [], ...bySide((name) => partsOf(sides[name])) };
  const meanings = byVersion((name) => items[name].map(meaningOf));
  const values = new Map(
    [...SIDES.toSorted((name) => (name === leader ? 1 : -1)), 'base' as const].flatMap((name) =>
      items[name].map((item, index) => [meanings[name][index] ?? '', item]),
    ),
  );
  const valueFor = (meaning: string): Value => values.get(meaning) as Value;
  const hunks = bySide((name) => diffItems(meanings.base, meanings[name]).flatMap(oneByOne));
  const parts: Piece[][] = [];
  const names: string[] = [];
  const add = (meaningsToAdd: string[]): void => {
    for (const meaning of meaningsToAdd) {
      parts.push([sourceOf(valueFor(meaning))]);
      names.push(recordName(valueFor(meaning)) ?? meaning);
    }
  };
  let next = 0;
  for (const cluster of clusterHunks(hunks, overlap)) {
    add(meanings.base.slice(next, cluster.start));
    next = cluster.end;
    const [first, second] = [cluster[leader][0], cluster[otherSide(leader)][0]];
    if (!isShared(cluster) || !first || !second) add((first ?? second)?.items ?? []);
    else if (
      cluster.mine.length + cluster.theirs.length > 2 ||
      first.start !== second.start ||
      first.end !== second.end
    )
      return undefined;
    else if (first.start === first.end || first.items.join() === second.items.join()) {
      const added = new Set(first.items);
      add([...first.items, ...second.items.filter((meaning) => !added.has(meaning))]);
    } else if ([first.end - first.start, first.items.length, second.items.length].every((count) => count === 1)) {
      const [was, both] = [
        items.base[first.start] as Value,
        bySide((name) => valueFor(cluster[name][0]?.items[0] ?? '')),
      ];
      const isOneRecord = SIDES.every((name) => recordName(both[name]) === recordName(was));
      parts.push(isOneRecord ? mergeValues(was, both, leader) : [either(sourceOf(both.mine), sourceOf(both.theirs))]);
    } else return undefined;
  }
  add(meanings.base.slice(next));
  // An item that both sides added or moved, to different places, would stand twice.
  const countsOf = (list: string[]): Map<string, string[]> => Map.groupBy(list, (name) => name);
  const had = bySide((name) =>
    countsOf(items[name].map((item, index) => recordName(item) ?? meanings[name][index] ?? '')),
  );
  const isDoubled = [...countsOf(names)].some(
    ([name, all]) => all.length > 1 && SIDES.every((side) => had[side].get(name)?.length === 1),
  );
  return isDoubled ? undefined : enclose(parts, sides, leader);
}

function mergeValues(base: Value | undefined, sides: BySide<Value>, leader: SideName): Piece[] {
  const { mine, theirs } = sides;
  if (base)
    for (const name of SIDES) if (sourceOf(base) === sourceOf(sides[name])) return [sourceOf(sides[otherSide(name)])];
  const { type } = mine.node;
  const isOfOneType = theirs.node.type === type && (base?.node.type ?? type) === type;
  if (isOfOneType && type === 'object') return mergeObjects(base, sides, leader);
  if (same(mine, theirs)) return [sourceOf(sides[leader])];
  if (base) for (const name of SIDES) if (same(base, sides[name])) return [sourceOf(sides[otherSide(name)])];
  // With no base, two arrays of numbers are two points or colours rather than two parts of a list.
  const isList = isOfOneType && type === 'array' && (base !== undefined || mine.node.children?.[0]?.type !== 'number');
  return (isList && mergeArrays(base, sides, leader)) || [either(sourceOf(mine), sourceOf(theirs))];
}

function parse(text: string): Value | undefined {
  const errors: ParseError[] = [];
  const node = parseTree(text, errors, { disallowComments: true });
  return node && errors.length === 0 ? { node, text } : undefined;
}

function keysIn(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const parts: unknown[] = Object.values(value);
  return parts.reduce<number>((sum, part) => sum + keysIn(part), Array.isArray(value) ? 0 : parts.length);
}

/** Whether a text is JSON in which no object has a key twice. It takes far less time than a merge by key. */
export function isJsonWithDistinctKeys(text: string): boolean {
  try {
    const colons = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"/g, '').split(':').length - 1;
    return keysIn(JSON.parse(text)) === colons;
  } catch {
    return false;
  }
}

export const isJson = (text: string): boolean => parse(text) !== undefined;

/** Undefined unless both sides are JSON, and the base is JSON or empty. */
export function mergeJson(texts: Versions<string>, leader: SideName): Piece[] | undefined {
  const { base, mine, theirs } = byVersion((name) => parse(texts[name]));
  if (!mine || !theirs || (!base && texts.base.trim() !== '')) return undefined;
  const { node, text } = { mine, theirs }[leader];
  const pieces = mergeValues(base, { mine, theirs }, leader);
  return [text.slice(0, node.offset), ...pieces, text.slice(node.offset + node.length)];
}
