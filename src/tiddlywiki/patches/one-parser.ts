// A note that opts in to Rockpool's markup is read by loops of our own. Every other note's parser stays as in stock.
import type { WikiParser } from '../wiki-parser.ts';

type Step = 'instantiateRules' | 'skipWhitespace' | Extract<keyof WikiParser, `parse${'P' | 'C' | 'B' | 'I'}${string}`>;

/** Replaces steps of one parser, as a subclass would. TiddlyWiki makes the parser before a pragma can opt in. */
export function takeOver(parser: WikiParser, steps: Partial<Pick<WikiParser, Step>>): void {
  Object.assign(parser, steps);
}

/** Has one parser stop after the pragmas, even if one of them then takes it over. */
export function skipBody(parser: WikiParser): void {
  Object.defineProperty(parser, 'parseBlocksUnterminated', { get: () => () => [], set: () => undefined });
}
