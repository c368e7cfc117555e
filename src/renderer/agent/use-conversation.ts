import { useCallback } from 'react';
import { scan } from 'rxjs';
import type { ConversationInfo, ConversationUpdate, Message } from '../../contracts/agent-messages.ts';
import { useApp } from '../app-context.ts';
import { useStream, type Loaded } from '../hooks.ts';

function apply(known: ConversationUpdate, update: ConversationUpdate): ConversationUpdate {
  if (update.isWhole) return update;
  const messages = update.messages.length > 0 ? [...known.messages] : known.messages;
  for (const message of update.messages) {
    const index = messages.findLastIndex(({ id }) => id === message.id);
    messages[index < 0 ? messages.length : index] = message;
  }
  return { ...update, messages };
}

/** A conversation with all its messages. Those that an update leaves alone keep their identity, and are not redrawn. */
export function useConversation(id: string): Loaded<ConversationUpdate> {
  const { conversations } = useApp().services;
  return useStream(
    useCallback((which: string) => conversations.updates$(which).pipe(scan(apply)), [conversations]),
    id,
  );
}

export const isBusy = ({ status }: ConversationInfo): boolean => status === 'working' || status === 'waiting';

function isEmpty(message: Message): boolean {
  if (message.role === 'changes') return message.notes.length === 0;
  return message.role === 'assistant' && message.state === 'done' && message.text === '' && !message.reasoning;
}

/** The messages worth a row, with each turn's list of changes at the end of that turn. */
export function rowsOf(messages: Message[]): Message[] {
  const rows: Message[] = [];
  let changes: Message[] = [];
  for (const [index, message] of messages.entries()) {
    const isFailedReply = message.role === 'assistant' && message.text === '' && messages[index + 1]?.role === 'error';
    if (isEmpty(message) || isFailedReply) continue;
    if (message.role === 'user') {
      for (const list of changes) rows.push(list);
      changes = [];
    }
    (message.role === 'changes' ? changes : rows).push(message);
  }
  return [...rows, ...changes];
}
