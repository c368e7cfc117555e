// @vitest-environment jsdom
import { act, renderHook } from '@testing-library/react';
import { Subject } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { inWindow } from '../../testing/in-window.ts';
import { changeDraft, changePage, NEW, prepareQuestion, usePageState } from './page-state.ts';
import { rowsOf, useConversation } from './use-conversation.ts';

test('an update replaces or adds its messages and leaves the others as they are, unless it is whole', () => {
  const updates = new Subject();
  const conversations = { updates$: () => updates };
  const { result } = renderHook(() => useConversation('one'), inWindow({ services: { conversations } }));
  const send = (update) => (act(() => updates.next(update)), result.current.value.messages);
  const first = send({ isWhole: true, messages: [{ id: 'a' }, { id: 'b', text: 'He' }] });
  const second = send({ messages: [{ id: 'b', text: 'Hello' }, { id: 'c' }] });
  expect(second).toEqual([{ id: 'a' }, { id: 'b', text: 'Hello' }, { id: 'c' }]);
  expect(second[0]).toBe(first[0]);
  expect(first[1].text).toBe('He');
  expect(send({ messages: [] })).toBe(second);
  expect(send({ isWhole: true, messages: [{ id: 'a' }] })).toEqual([{ id: 'a' }]);
});

const MESSAGES = {
  user: { role: 'user' },
  reply: { role: 'assistant', state: 'done', text: 'Yes' },
  blank: { role: 'assistant', state: 'done', text: '' },
  thought: { role: 'assistant', state: 'done', text: '', reasoning: 'Hm' },
  started: { role: 'assistant', state: 'streaming', text: '' },
  changes: { role: 'changes', notes: [{ title: 'Plan' }] },
  unchanged: { role: 'changes', notes: [] },
  error: { role: 'error' },
};

test.each([
  ['user changes reply user changes reply', 'user reply changes user reply changes'],
  ['user blank unchanged thought started', 'user thought started'],
  ['user started error', 'user error'],
  ['user changes reply error', 'user reply error changes'],
])('the messages “%s” have the rows “%s”', (names, rows) => {
  const messages = names.split(' ').map((id) => ({ id, ...MESSAGES[id] }));
  expect(rowsOf(messages).map(({ id }) => id)).toEqual(rows.split(' '));
});

describe('a question from a wiki', () => {
  function ask(typed, ...sent) {
    changePage({ selected: 'earlier', drafts: { earlier: { text: 'Unsent', attachments: [] } } });
    const { result } = renderHook(() => usePageState((state) => state), inWindow());
    act(() => changeDraft(NEW, (draft) => ({ ...draft, text: typed })));
    for (const argument of sent) act(() => prepareQuestion('notes', argument));
    return result.current;
  }

  test('is quoted under what was typed, and other drafts are kept', () => {
    expect(ask('Why? ', JSON.stringify({ title: 'Tides', text: 'One\nTwo' }))).toEqual({
      selected: NEW,
      workspaceId: 'notes',
      drafts: {
        earlier: { text: 'Unsent', attachments: [] },
        [NEW]: { text: 'Why?\n\n[[Tides]]\n> One\n> Two\n\n', attachments: [] },
      },
    });
  });

  test('attaches a note once', () => {
    const { attachments } = ask('', '{"title":"Tides"}', '{"title":"Tides"}').drafts[NEW];
    expect(attachments).toEqual([{ kind: 'note', title: 'Tides' }]);
  });

  test.each([
    ['not JSON', '> not JSON\n\n'],
    ['null', ''],
    ['{"title":7,"text":{}}', ''],
    [undefined, ''],
  ])('may be %s', (argument, text) => expect(ask('', argument).drafts[NEW]).toEqual({ text, attachments: [] }));
});
