import type { NoteEdit } from '../../contracts/agent-worker.ts';
import { isDraft, sameFields } from '../../domain/fields.ts';
import type { OpenWiki } from '../open-wiki.ts';

/** Notes what changes on disk from now on, other than by Rockpool's own saves. The result ends that, and lists it. */
export async function watchOutsideEdits({ shown, sync, router }: OpenWiki): Promise<() => Promise<NoteEdit[]>> {
  await sync?.rescan();
  const known = new Map(shown.all().map((note) => [note.title, note]));
  const homes = new Map(known.keys().map((title) => [title, router.subWikiOf(title)?.home]));
  const edits = new Map<string, NoteEdit>();
  const subscription = shown.announcements$.subscribe(({ changes, author }) => {
    for (const { title, fields: after } of changes) {
      const { before } = edits.get(title) ?? { before: known.get(title) ?? null };
      if (!author) edits.set(title, { before, after, home: after ? undefined : homes.get(title) });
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
