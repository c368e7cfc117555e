import { retry, repeat, timer } from 'rxjs';
import type { NotePage } from '../../contracts/notes.ts';
import type { ViewContracts } from '../../contracts/view.ts';
import type { ViewBoot } from '../../contracts/worker.ts';
import type { Remote } from '../../ipc/contract.ts';
import { pause, retryDelay } from '../../page-link/link.ts';
import type { WikiMirror } from '../../tiddlywiki/wiki-mirror.ts';
import type { BulkArrivals } from './bulk-arrivals.ts';
import type { Inbox } from './inbox.ts';

export type WikiRemote = Remote<ViewContracts['wiki']>;

export interface FollowParts {
  wiki: WikiRemote;
  inbox: Inbox;
  mirror: WikiMirror;
  arrivals: BulkArrivals;
}

/** By address rather than over the connection, so that megabytes of notes never stand in a save's way. */
async function fetchPage(cursor: number): Promise<NotePage> {
  const response = await fetch(`notes/${cursor}`);
  if (!response.ok) throw new Error(await response.text());
  return (await response.json()) as NotePage;
}

/** Reads every note, and drops those that the store no longer has. */
async function readAll({ wiki, inbox, mirror, arrivals }: FollowParts, isCurrent: () => boolean): Promise<void> {
  const unseen = new Set(mirror.storedTitles());
  try {
    for (let coming: Promise<NotePage> | null = fetchPage(0); coming && isCurrent();) {
      const { notes, sequence, next }: NotePage = await coming;
      // The next page travels while this one is taken in. If it fails, that is noticed when it is awaited.
      coming = next === null ? null : fetchPage(next);
      coming?.catch(() => undefined);
      await arrivals.take(notes, (note) => {
        unseen.delete(note.title);
        if (isCurrent()) inbox.offer(note.title, note, sequence);
      });
    }
  } finally {
    await arrivals.tell();
  }
  if (unseen.size === 0 || !isCurrent()) return;
  const { changes, sequence } = await wiki.fetch([...unseen]);
  if (isCurrent()) for (const change of changes) inbox.change(change, sequence);
}

/**
 * Keeps the view in step with the store, through restarts of the worker and lost connections. Settles when the view
 * first holds the whole wiki.
 */
export function followStore(parts: FollowParts, boot: ViewBoot): Promise<void> {
  const { wiki, inbox } = parts;
  const complete = Promise.withResolvers<void>();
  if (boot.complete) complete.resolve();
  let round = 0;
  let isFirstBatch = true;
  const again = (attempt: number): ReturnType<typeof timer> => {
    round++;
    isFirstBatch = true;
    return timer(retryDelay(attempt - 1));
  };
  const readUntilDone = async (isCurrent: () => boolean): Promise<void> => {
    for (let attempt = 0; isCurrent(); attempt++) {
      const isRead = await readAll(parts, isCurrent).then(isCurrent, () => false);
      if (isRead) return complete.resolve();
      await pause(retryDelay(attempt));
    }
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
      void readUntilDone(() => round === mine);
    });
  return complete.promise;
}
