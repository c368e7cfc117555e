// @vitest-environment jsdom
import { act, fireEvent, render, screen } from '@testing-library/react';
import { createElement } from 'react';
import { I18nextProvider } from 'react-i18next';
import { NEVER, Subject } from 'rxjs';
import { expect, test, vi } from 'vitest';
import { createTranslator } from '../../localization/translator.ts';
import { inWindow } from '../../testing/in-window.ts';
import { Palette } from './palette.tsx';

const i18n = createTranslator('en');
// jsdom lays nothing out.
Element.prototype.scrollIntoView = () => undefined;

function open(hasWiki = true) {
  const searches = {};
  const search = { notes$: (query) => (searches[query] = new Subject()), embedding$: () => NEVER };
  const props = { workspaces: [{ id: 'sea', name: 'Seaside' }], typedAhead: '', hasWiki, run: vi.fn(), show: vi.fn() };
  const palette = createElement(Palette, { ...props, onClose: () => undefined });
  render(
    createElement(I18nextProvider, { i18n }, palette),
    inWindow({ services: { search }, preferences: { shortcuts: {} } }),
  );
  const field = screen.getByPlaceholderText(i18n.t('app.palette.hint'));
  return {
    ...props,
    type: (value) => fireEvent.change(field, { target: { value } }),
    press: (key, more = {}) => fireEvent.keyDown(field, { key, ...more }),
    find: (query, ...titles) =>
      act(() => searches[query].next({ hits: titles.map((title) => ({ workspaceId: 'sea', title })), pending: null })),
    labels: () => [...document.querySelectorAll('[role=option] > :first-child')].map((label) => label.textContent),
  };
}

test('names come before notes, and the arrows go round', () => {
  const { type, find, press, labels, show } = open();
  type('seasi');
  find('seasi', 'Seasick', 'Seaside trip');
  expect(labels()).toEqual(['Seaside', 'Seasick', 'Seaside trip']);
  press('ArrowUp');
  press('Enter', { isComposing: true });
  expect(show).not.toHaveBeenCalled();
  press('Enter');
  expect(show.mock.calls).toEqual([['sea', 'Seaside trip']]);
});

test('Enter waits for the notes of what was typed, and does not take those of an earlier query', () => {
  const { type, find, press, show } = open();
  type('zq');
  find('zq', 'Zq old');
  type('zq new');
  press('Enter');
  expect(show).not.toHaveBeenCalled();
  find('zq new', 'Zq new');
  expect(show.mock.calls).toEqual([['sea', 'Zq new']]);
});

test.each([true, false])('a command that needs a wiki is offered only with one (%s)', (hasWiki) => {
  const { type, press, run } = open(hasWiki);
  type('publish as a site');
  press('Enter');
  expect(run).toHaveBeenCalledTimes(hasWiki ? 1 : 0);
});
