import type { ChangedNote, ChangesMessage } from '../../../contracts/agent-messages.ts';
import type { NoteEdit } from '../../../contracts/agent-worker.ts';
import type { WikiServices } from '../../wikis/wiki-thread.ts';
import type { ConversationStore } from '../store/conversation-store.ts';
import type { Journal } from '../tools/wiki-tools.ts';
import type { Conversation } from './conversation.ts';

function describe({ before, after }: NoteEdit, id: number): ChangedNote {
  const title = after?.title ?? before?.title ?? '';
  const kind = !before ? 'created' : !after ? 'deleted' : before.title === title ? 'edited' : 'renamed';
  return { id, title, kind };
}

/** The journal of one turn, which shows as one message. Sub-agents write to that of the turn above them. */
export function startJournal(store: ConversationStore, conversation: Conversation): Journal {
  let message: ChangesMessage | undefined;
  const show = (notes: ChangedNote[]): void => {
    message = { ...(message ?? conversation.draft({ role: 'changes' as const, text: '', notes })), notes };
    store.save(conversation.info.id, message);
    conversation.put(message);
  };
  return {
    record: (edits) => {
      const ids = store.addEdits(conversation.info.id, edits);
      const added = edits.map((edit, index) => describe(edit, ids[index] ?? 0));
      if (added.length > 0) show([...(message?.notes ?? []), ...added]);
      return (kept) => {
        const struck = new Set(ids.slice(kept));
        show((message?.notes ?? []).filter(({ id }) => !struck.has(id)));
      };
    },
  };
}

export const isUndone = ({ undo }: ChangedNote): boolean =>
  undo !== undefined && !['failed', 'kept'].includes(undo.state);

/** Takes a turn's edits back, the last first. One that failed or had to be kept is tried again the next time. */
export async function undoChanges(
  store: ConversationStore,
  wiki: WikiServices,
  message: ChangesMessage,
): Promise<ChangesMessage> {
  const notes: ChangedNote[] = [];
  for (const note of message.notes.toReversed()) {
    notes.unshift(isUndone(note) ? note : { ...note, undo: await wiki.agent.undo(store.edit(note.id)) });
  }
  return { ...message, notes };
}
