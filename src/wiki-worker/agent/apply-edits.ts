import type { NoteEdit, UndoOutcome } from '../../contracts/agent-worker.ts';
import { noSuchNote, refusal } from '../../domain/agent/refusal.ts';
import { makeConflictCopy } from '../../domain/conflict-copy.ts';
import { RockpoolError, toErrorData } from '../../domain/errors.ts';
import { sameFields, type Fields } from '../../domain/fields.ts';
import { mergeNotes } from '../../domain/merge-notes.ts';
import type { OpenWiki } from '../open-wiki.ts';
import { requireFreeTitle } from './plan-write.ts';

type Parts = Pick<OpenWiki, 'store' | 'shown'>;

const origin = 'agent';
const titleOf = (first: Fields | null, second: Fields | null): string => first?.title ?? second?.title ?? '';

/**
 * The store would hold a failed write and try it later. Whoever is told of a failure takes it that nothing changed,
 * so such an edit is taken back.
 */
async function saveOrFail({ store }: Parts, { before, after, home }: NoteEdit, guard?: () => void): Promise<void> {
  const edit = { title: titleOf(after, before), fields: after, base: before, home: before ? undefined : home };
  const { state, error } = await store.apply(edit, { guard, origin });
  if (state === 'held')
    await store.apply(
      { title: titleOf(before, after), fields: before, base: after, home: after ? undefined : home },
      { origin },
    );
  if (error && state !== 'saved') throw RockpoolError.from(error);
}

/** Merges with what was edited since the plan. Where the two clash, the user's edit stands and this one fails. */
export function commitEdit(wiki: Parts, edit: NoteEdit, isHidden: (title: string) => boolean): Promise<void> {
  const { before, after } = edit;
  const get = (title: string): Fields | null => wiki.shown.get(title);
  return saveOrFail(wiki, edit, () => {
    if (after && after.title !== before?.title) requireFreeTitle({ get, isHidden }, after.title);
    if (!before) return;
    const current = get(before.title);
    if (!current || isHidden(before.title)) throw noSuchNote(before.title);
    if (after ? mergeNotes(before, after, current).conflicting : !sameFields(before, current))
      throw refusal(`${JSON.stringify(before.title)} was edited in the meantime. Read it again.`);
  });
}

async function takeBack(wiki: Parts, { before, after, home }: NoteEdit): Promise<UndoOutcome['state']> {
  const { shown } = wiki;
  const current = shown.get(titleOf(after, before));
  if (after && !current) return !before || sameFields(before, shown.get(before.title)) ? 'undone' : 'kept';
  // The note as it now stands is "this side", so what the user wrote since stays in it whatever happens.
  const { merged, conflicting } = mergeNotes(after, current, before);
  const isTitleTaken = current && merged && merged.title !== current.title && shown.get(merged.title);
  if (isTitleTaken) return 'kept';
  if (conflicting && merged) {
    const copy = makeConflictCopy(conflicting, merged.title, (title) => shown.get(title) !== null);
    await saveOrFail(wiki, { before: current, after: merged });
    await saveOrFail(wiki, { before: null, after: copy });
    return 'conflict';
  }
  if (!sameFields(merged, current)) await saveOrFail(wiki, { before: current, after: merged, home });
  return sameFields(merged, before) ? 'undone' : before ? 'merged' : 'kept';
}

export const undoEdit = (wiki: Parts, edit: NoteEdit): Promise<UndoOutcome> =>
  takeBack(wiki, edit).then(
    (state) => ({ state }),
    (error: unknown) => ({ state: 'failed', error: toErrorData(error) }),
  );
