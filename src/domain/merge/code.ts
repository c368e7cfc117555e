import { clusterHunks, overlap, piecesOf, setAsideAgreed } from './clusters.ts';
import type { Hunk } from './diff.ts';
import { byVersion, withoutPad, type Piece, type Versions } from './pieces.ts';
import { isBlank, linesOf } from './tokens.ts';

/** Changes to neighbouring lines do not collide, unless both add the same line, which would then stand twice. */
function collide(a: Hunk, b: Hunk): boolean {
  if (overlap(a, b)) return true;
  const added = new Set(a.end === b.start ? a.items : []);
  return b.items.some((line) => !isBlank(line) && added.has(line));
}

/** Three-way merge by line. Two changes to one line, or two additions at one point, are a conflict. */
export function mergeCode(texts: Versions<string>): Piece[] {
  const { base, hunks } = setAsideAgreed(byVersion((name) => linesOf(`${texts[name]}\n`)));
  return withoutPad(piecesOf(base, clusterHunks(hunks, collide)), '\n', 'last');
}
