import type { NoteEdit } from '../../contracts/agent-worker.ts';
import { isDraft, sameFields } from '../../domain/fields.ts';
import type { OpenWiki } from '../open-wiki.ts';

/** Notes what changes on disk from now on, other than by Rockpool's own saves. The result ends that, and lists it. */
export async function watchOutsideEdits({ shown, sync }: OpenWiki): Promise<() => Promise<NoteEdit[]>> {
  await sync?.rescan();
  const known = new Map(shown.all().map((note) => [note.title, note]));
  const edits = new Map<string, NoteEdit>();
  const subscription = shown.announcements$.subscribe(({ changes, author }) => {
    for (const { title, fields: after } of changes) {
      if (!author)
        edits.set(title, { before: (edits.get(title) ?? { before: known.get(title) }).before ?? null, after });
      if (after) known.set(title, after);
      else known.delete(title);
    }
  });
  return async () => {
    try {
      await sync?.rescan();
    } finally {
      subscription.unsubscribe();
    }
    const isNews = ({ before, after }: NoteEdit): boolean =>
      !sameFields(before, after) && ![before, after].some((note) => note && isDraft(note));
    return [...edits.values()].filter(isNews);
  };
}
