import { mergeCode } from './code.ts';
import { mergeDictionary } from './dictionary.ts';
import { isJson, isJsonWithDistinctKeys, mergeJson } from './json.ts';
import type { TextKind } from './kinds.ts';
import { either, isSettled, joinPieces, onlyChange, SIDES, textOf } from './pieces.ts';
import type { Piece, SideName, Versions } from './pieces.ts';
import { mergeProse } from './prose.ts';

/** Past this many lines, prose is merged as code is, which takes a tenth of the time. */
const MOST_LINES = 1_000_000;
/** Past this many characters, JSON is merged by key only if its lines do not merge. */
const LONG_JSON = 1_000_000;

function hasTooManyLines(text: string): boolean {
  let at = -1;
  for (let lines = 0; lines < MOST_LINES; lines++) if ((at = text.indexOf('\n', at + 1)) < 0) return false;
  return true;
}

function mergeByKind(texts: Versions<string>, kind: TextKind, leader: SideName): Piece[] | undefined {
  switch (kind) {
    case 'whole':
      return undefined;
    case 'dictionary':
      return mergeDictionary(texts, leader);
    case 'code':
      return mergeCode(texts);
    case 'json': {
      const quick = texts.base.length > LONG_JSON ? mergeCode(texts) : undefined;
      if (quick && isSettled(quick) && isJsonWithDistinctKeys(textOf(quick, 'mine'))) return quick;
      const byKey = mergeJson(texts, leader);
      if (byKey) return byKey;
      const byLine = mergeCode(texts);
      return SIDES.some((name) => isJson(texts[name]) && !isJson(textOf(byLine, name))) ? undefined : byLine;
    }
    default:
      return Object.values(texts).some(hasTooManyLines) ? mergeCode(texts) : mergeProse(texts, kind, leader);
  }
}

/** The three-way merge of a text. With the same `leader`, swapping the sides swaps only their parts of the conflicts. */
export function mergeText(texts: Versions<string>, kind: TextKind, leader: SideName): Piece[] {
  const only = onlyChange(texts);
  try {
    return joinPieces(only ? [only.value] : (mergeByKind(texts, kind, leader) ?? [either(texts.mine, texts.theirs)]));
  } catch (error) {
    // A text nested or repeated past what the stack holds is still saved, as a conflict.
    if (!(error instanceof RangeError)) throw error;
    return [either(texts.mine, texts.theirs)];
  }
}
