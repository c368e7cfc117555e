import { useSyncExternalStore } from 'react';
import type { Draft } from '../../contracts/agent-messages.ts';

/** The key of the draft that has no conversation yet. */
export const NEW = 'new';
export const EMPTY_DRAFT: Draft = { text: '', attachments: [] };

interface PageState {
  /** A conversation or `NEW`. Undefined until the page has first been shown. */
  selected?: string;
  /** The workspace that a new conversation is to be about, if that has been chosen. */
  workspaceId?: string;
  drafts: Record<string, Draft | undefined>;
}

// Kept outside the page, so that a look at a wiki loses neither the place nor what was typed.
let state: PageState = { drafts: {} };
const listeners = new Set<() => void>();

export function changePage(change: Partial<PageState>): void {
  state = { ...state, ...change };
  for (const listener of listeners) listener();
}

export const changeDraft = (key: string, change: (draft: Draft) => Draft): void =>
  changePage({ drafts: { ...state.drafts, [key]: change(state.drafts[key] ?? EMPTY_DRAFT) } });

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const usePageState = <T>(pick: (state: PageState) => T): T => useSyncExternalStore(subscribe, () => pick(state));

function readArgument(argument: string | undefined): { title?: unknown; text?: unknown } {
  try {
    return Object(JSON.parse(argument ?? '{}')) as object;
  } catch {
    return { text: argument };
  }
}

/** What a wiki sends only fills in the message. The user sends it. */
export function prepareQuestion(workspaceId: string | undefined, argument: string | undefined): void {
  const { title, text } = readArgument(argument);
  changePage({ selected: NEW, workspaceId });
  if (typeof text === 'string') {
    const quote = `${typeof title === 'string' ? `[[${title}]]\n` : ''}${text.replace(/^/gm, '> ')}\n\n`;
    changeDraft(NEW, (draft) => ({ ...draft, text: draft.text ? `${draft.text.trimEnd()}\n\n${quote}` : quote }));
  } else if (typeof title === 'string' && title !== '') {
    changeDraft(NEW, (draft) => withNote(draft, title));
  }
}

export const withNote = (draft: Draft, title: string): Draft =>
  draft.attachments.some((it) => it.kind === 'note' && it.title === title)
    ? draft
    : { ...draft, attachments: [...draft.attachments, { kind: 'note', title }] };
