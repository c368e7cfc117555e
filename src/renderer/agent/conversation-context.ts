import { createContext, use } from 'react';

/** What every message of a conversation needs to know. */
export interface ConversationValue {
  id: string;
  isBusy: boolean;
  /** False for a sub-agent's conversation or an MCP client's, which the user can only watch and answer. */
  isWritable: boolean;
  openNote: (title: string) => void;
}

export const ConversationContext = createContext<ConversationValue | null>(null);

export function useConversationValue(): ConversationValue {
  const value = use(ConversationContext);
  if (!value) throw new Error('useConversationValue is for components inside a conversation.');
  return value;
}
