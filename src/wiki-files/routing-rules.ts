import type { RoutingRules } from '../contracts/notes.ts';
import { CONFLICT_OF } from '../domain/conflict-copy.ts';
import { withoutFields, type Fields } from '../domain/fields.ts';
import { parseTitleList } from '../domain/title-list.ts';

export interface RuleContext {
  tagsOf(title: string): string | undefined;
  matches(filter: string, note: Fields): boolean;
}

/** The note that a draft or a conflict copy goes with. */
export const leaderOf = (note: Fields): string | undefined => note['draft.of'] ?? note[CONFLICT_OF];

function ancestors(tags: string[], context: RuleContext): Set<string> {
  const found = new Set(tags);
  for (const tag of found) for (const parent of parseTitleList(context.tagsOf(tag))) found.add(parent);
  return found;
}

/**
 * The first sub-wiki that claims a note by tag, else the first by tag tree, else the first by filter. A draft counts as
 * the note that it will become.
 */
export function claimant<T extends { rules: RoutingRules }>(
  subWikis: readonly T[],
  stored: Fields,
  context: RuleContext,
): T | undefined {
  const title = stored['draft.title'];
  const note = title ? { ...withoutFields(stored, ['draft.of', 'draft.title']), title } : stored;
  const tags = parseTitleList(note.tags);
  const byTag = subWikis.find(({ rules }) => rules.tags.some((tag) => tag === note.title || tags.includes(tag)));
  if (byTag) return byTag;
  const tree = subWikis.some(({ rules }) => rules.tagTree) ? ancestors(tags, context) : new Set();
  return (
    subWikis.find(({ rules }) => rules.tagTree && rules.tags.some((tag) => tree.has(tag))) ??
    subWikis.find(({ rules }) => context.matches(rules.filter, note))
  );
}
