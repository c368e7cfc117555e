import { watch } from 'node:fs';
import { auditTime, buffer, EMPTY, catchError, filter, map, Observable, share } from 'rxjs';
import type { ConversationUpdate } from '../../contracts/agent-messages.ts';
import type { ConversationStore } from './store/conversation-store.ts';

const FRAME_MS = 40;
const OUTSIDE_DELAY_MS = 250;

/** Joins the updates of a moment, so that a fast stream sends each message once a frame and not once a token. */
export function inFrames(updates$: Observable<ConversationUpdate>): Observable<ConversationUpdate> {
  const join = (earlier: ConversationUpdate, later: ConversationUpdate): ConversationUpdate => {
    if (later.isWhole) return later;
    const messages = new Map([...earlier.messages, ...later.messages].map((message) => [message.id, message]));
    return { info: later.info, messages: [...messages.values()], isWhole: earlier.isWhole };
  };
  return updates$.pipe(
    buffer(updates$.pipe(auditTime(FRAME_MS))),
    filter((updates) => updates.length > 0),
    map((updates) => updates.reduce(join)),
  );
}

/** Fires when the database may have been written to by a command. The folder is watched only while someone listens. */
export const outsideWrites$ = ({ folder }: ConversationStore): Observable<void> =>
  new Observable<void>((subscriber) => {
    const watcher = watch(folder, { persistent: false }, () => subscriber.next());
    watcher.on('error', (error) => subscriber.error(error));
    return () => watcher.close();
  }).pipe(
    // With no watch to be had, a command's conversation shows when the page is next opened.
    catchError(() => EMPTY),
    auditTime(OUTSIDE_DELAY_MS),
    share(),
  );
