import type { Edit } from '../../contracts/notes.ts';
import { withoutRecord } from '../../domain/conflict-record.ts';
import { sameFields, type Fields } from '../../domain/fields.ts';
import { mergeNotes, type Merge } from '../../domain/merge-notes.ts';
import { differInContent, isReplacement } from '../../domain/replacement.ts';
import type { Discarded } from './trash.ts';

export interface Resolution extends Merge {
  /** The stored note, if the edit ends it. It must go to the trash. */
  discarded?: Discarded;
}

/** What an edit makes of the note that is stored. That note is merged in, kept as a conflict copy or discarded. */
export function resolveEdit({ fields, base, replaces }: Edit, stored: Fields | null): Resolution {
  if (!stored) return mergeNotes(base, fields, null);
  const replaced = { fields: stored, reason: 'replaced' } as const;
  if (fields && replaces && !base) {
    if (!differInContent(stored, fields)) return { merged: fields };
    // Nobody agreed to replace what has been written since.
    return { merged: fields, ...(sameFields(stored, replaces) ? { discarded: replaced } : { conflicting: stored }) };
  }
  // A held note that was to replace this one has been deleted before it had a file.
  const merge = mergeNotes(base ?? replaces ?? null, fields, stored);
  if (!merge.merged) return { ...merge, discarded: { fields: stored, reason: 'deleted' } };
  const isKept = [merge.merged, merge.conflicting].some((note) => note && !isReplacement(stored, withoutRecord(note)));
  return isKept ? merge : { ...merge, discarded: replaced };
}
