import { retry, repeat, timer } from 'rxjs';
import type { ViewContracts } from '../../contracts/view.ts';
import type { ViewBoot } from '../../contracts/worker.ts';
import type { Remote } from '../../ipc/contract.ts';
import { pause, retryDelay } from '../../page-link/link.ts';
import type { WikiMirror } from '../../tiddlywiki/wiki-mirror.ts';
import type { Inbox } from './inbox.ts';

export type WikiRemote = Remote<ViewContracts['wiki']>;

/** How long notes are put into the wiki before the page gets a turn. */
const SLICE_MS = 30;

/** Reads every note, and drops those that the store no longer has. */
async function readAll(wiki: WikiRemote, inbox: Inbox, mirror: WikiMirror, isCurrent: () => boolean): Promise<void> {
  const unseen = new Set(mirror.storedTitles());
  for (let cursor: number | null = 0; cursor !== null;) {
    const { notes, sequence, next } = await wiki.page(cursor);
    let sliceEnd = performance.now() + SLICE_MS;
    for (const note of notes) {
      if (!isCurrent()) return;
      unseen.delete(note.title);
      inbox.offer(note.title, note, sequence);
      if (performance.now() < sliceEnd) continue;
      await pause(0);
      sliceEnd = performance.now() + SLICE_MS;
    }
    cursor = next;
  }
  if (unseen.size === 0) return;
  const { changes, sequence } = await wiki.fetch([...unseen]);
  if (isCurrent()) for (const change of changes) inbox.change(change, sequence);
}

/**
 * Keeps the view in step with the store, through restarts of the worker and lost connections. Settles when the view
 * first holds the whole wiki.
 */
export function followStore(wiki: WikiRemote, inbox: Inbox, mirror: WikiMirror, boot: ViewBoot): Promise<void> {
  const complete = Promise.withResolvers<void>();
  if (boot.complete) complete.resolve();
  let round = 0;
  let isFirstBatch = true;
  const again = (attempt: number): ReturnType<typeof timer> => {
    round++;
    isFirstBatch = true;
    return timer(retryDelay(attempt - 1));
  };
  wiki
    .changes$()
    .pipe(retry({ delay: (_error, attempt) => again(attempt), resetOnSuccess: true }), repeat({ delay: again }))
    .subscribe(({ changes, sequence }) => {
      if (isFirstBatch) inbox.forgetSequences();
      const mayHaveMissed = isFirstBatch && !(round === 0 && boot.complete && sequence === boot.sequence);
      isFirstBatch = false;
      for (const change of changes) inbox.change(change, sequence);
      if (!mayHaveMissed) return;
      const mine = round;
      // If the reading fails, so does the subscription, and the next round reads again.
      readAll(wiki, inbox, mirror, () => round === mine).then(
        () => round === mine && complete.resolve(),
        () => undefined,
      );
    });
  return complete.promise;
}
