import { retry, repeat, timer } from 'rxjs';
import type { ChangeBatch, NoteChange } from '../../contracts/notes.ts';
import { pause, retryDelay } from '../../page-link/link.ts';
import type { WikiMirror } from '../../tiddlywiki/wiki-mirror.ts';
import { fetchWiki, type WikiRemote } from './fetch-wiki.ts';
import type { Inbox } from './inbox.ts';

export interface FollowParts {
  wiki: WikiRemote;
  inbox: Inbox;
  mirror: WikiMirror;
}

/** How long notes are compared before the page gets a turn. */
const SLICE_MS = 25;

/** A new run of the worker knows nothing of what the view has heard, so every note is compared. */
async function everyNote({ wiki, mirror }: FollowParts): Promise<ChangeBatch> {
  const gone = new Set(mirror.storedTitles());
  const { notes, sequence } = await fetchWiki(wiki);
  const changes: NoteChange[] = notes.map((fields) => ({ title: fields.title, fields }));
  for (const { title } of notes) gone.delete(title);
  for (const title of gone) changes.push({ title, fields: null });
  return { sequence, changes };
}

/** Brings in what has changed after `since`. */
async function catchUp(parts: FollowParts, since: number, isCurrent: () => boolean): Promise<void> {
  const { changes, sequence } = (await parts.wiki.changesSince(since)) ?? (await everyNote(parts));
  let turnEnds = performance.now() + SLICE_MS;
  for (const { title, fields } of changes) {
    if (performance.now() > turnEnds) turnEnds = await pause(0).then(() => performance.now() + SLICE_MS);
    if (!isCurrent()) return;
    parts.inbox.offer(title, fields, sequence);
  }
}

/** Keeps a view that has the wiki as of `sequence` in step with the store, through restarts and lost connections. */
export function followStore(parts: FollowParts, sequence: number): void {
  const { wiki, inbox } = parts;
  /** The view has every change up to this one. */
  let known = sequence;
  let line: { heard?: number; isCaughtUp?: boolean } = {};
  const again = (attempt: number): ReturnType<typeof timer> => {
    if (line.isCaughtUp) known = line.heard ?? known;
    line = {};
    return timer(retryDelay(attempt - 1));
  };
  const catchUpOn = async (mine: typeof line): Promise<void> => {
    const isCurrent = (): boolean => line === mine;
    for (let attempt = 0; isCurrent() && !mine.isCaughtUp; attempt++) {
      mine.isCaughtUp = await catchUp(parts, known, isCurrent).then(isCurrent, () => false);
      if (!mine.isCaughtUp) await pause(retryDelay(attempt));
    }
  };
  wiki
    .changes$()
    .pipe(retry({ delay: (_error, attempt) => again(attempt), resetOnSuccess: true }), repeat({ delay: again }))
    .subscribe(({ changes, sequence: heard }) => {
      const isFirst = line.heard === undefined;
      line.heard = heard;
      if (isFirst) inbox.forgetSequences();
      for (const change of changes) inbox.change(change, heard);
      if (!isFirst) return;
      line.isCaughtUp = heard === known;
      void catchUpOn(line);
    });
}
