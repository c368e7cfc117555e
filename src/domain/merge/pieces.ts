export type SideName = 'mine' | 'theirs';
export type BySide<T> = Record<SideName, T>;
export const SIDES: readonly SideName[] = ['mine', 'theirs'];
export const otherSide = (name: SideName): SideName => (name === 'mine' ? 'theirs' : 'mine');
export const bySide = <T>(make: (name: SideName) => T): BySide<T> => ({ mine: make('mine'), theirs: make('theirs') });

export interface Versions<T> extends BySide<T> {
  base: T;
}
export const byVersion = <T>(make: (name: keyof Versions<T>) => T): Versions<T> => ({
  base: make('base'),
  ...bySide(make),
});

/** A stretch of a merged text: settled, or a conflict, with what each side has there. */
export type Piece = string | BySide<string>;

export const either = (mine: string, theirs: string): Piece => (mine === theirs ? mine : { mine, theirs });
export const isSettled = (pieces: readonly Piece[]): boolean => pieces.every((piece) => typeof piece === 'string');

export const partOf = (piece: Piece, name: SideName): string => (typeof piece === 'string' ? piece : piece[name]);

/** The text in which one side wins every conflict. */
export const textOf = (pieces: readonly Piece[], winner: SideName): string =>
  pieces.map((piece) => partOf(piece, winner)).join('');

/** The outcome if at most one side made a change, or both the same. */
export function onlyChange<T>({ base, mine, theirs }: Versions<T>): { value: T } | undefined {
  if (theirs === base || theirs === mine) return { value: mine };
  return mine === base ? { value: theirs } : undefined;
}

/** The same text in the fewest pieces. */
export function joinPieces(pieces: readonly Piece[]): Piece[] {
  const joined: Piece[] = [];
  for (const piece of pieces) {
    const last = joined.at(-1);
    if (piece === '') continue;
    if (last === undefined || typeof last !== typeof piece) joined.push(piece);
    else if (typeof last === 'string' && typeof piece === 'string') joined[joined.length - 1] = last + piece;
    else joined[joined.length - 1] = bySide((name) => partOf(last, name) + partOf(piece, name));
  }
  return joined;
}

/** Takes a character that was added for the merge's sake off one end of both texts. */
export function withoutPad(pieces: readonly Piece[], pad: string, end: 'first' | 'last'): Piece[] {
  const cut = (text: string): string => {
    if (end === 'first') return text.startsWith(pad) ? text.slice(pad.length) : text;
    return text.endsWith(pad) ? text.slice(0, text.length - pad.length) : text;
  };
  const rest = joinPieces(pieces);
  const take = (): Piece => (end === 'first' ? rest.shift() : rest.pop()) ?? '';
  const put = (...edge: Piece[]): Piece[] => (end === 'first' ? [...edge, ...rest] : [...rest, ...edge.reverse()]);
  const edge = take();
  if (typeof edge === 'string') return put(cut(edge));
  const next = partOf(take(), 'mine');
  if (edge.mine !== '' && edge.theirs !== '') return put(either(cut(edge.mine), cut(edge.theirs)), next);
  // On the side that has nothing here, the pad is in the next piece. It moves to the conflict's other end.
  const moved = cut(next) === next ? '' : pad;
  const turn = (text: string): string => text && (end === 'first' ? cut(text) + moved : moved + cut(text));
  return put(either(turn(edge.mine), turn(edge.theirs)), cut(next));
}
