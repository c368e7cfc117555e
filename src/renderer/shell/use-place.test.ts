// @vitest-environment jsdom
import { act, renderHook } from '@testing-library/react';
import { Subject } from 'rxjs';
import { expect, test } from 'vitest';
import { inWindow } from '../../testing/in-window.ts';
import { usePlace } from './use-place.ts';

const WORKSPACES = ['awake', 'sleepy', 'drowsy'].map((id) => ({ id, settings: { hibernate: id !== 'awake' } }));

function open(first, kind = 'main') {
  /** For each move, the way to answer whether what was left has saved everything. */
  const answers = [];
  const places = new Subject();
  const window = { setPlace: () => new Promise((resolve) => answers.push(resolve)), place$: () => places };
  const hook = renderHook(
    (all = WORKSPACES) => usePlace(all, first),
    inWindow({ services: { window }, info: { kind } }),
  );
  const go = (place) => act(() => hook.result.current.go(place));
  return { ...hook, places, go, answer: (isSaved, at = -1) => act(async () => answers.at(at)(isSaved)) };
}

test('a wiki that may hibernate is unloaded only once it has saved everything', async () => {
  const { result, go, answer } = open('sleepy');
  go('awake');
  expect(result.current.loaded).toEqual(['sleepy', 'awake']);
  await answer(false);
  expect(result.current.loaded).toEqual(['sleepy', 'awake']);
  go('drowsy');
  await answer(true);
  expect(result.current.loaded).toEqual(['awake', 'drowsy']);
});

test('a late answer unloads no wiki that has been used since', async () => {
  const { result, go, answer } = open('sleepy');
  for (const place of ['awake', 'sleepy', 'drowsy']) go(place);
  await answer(true, 1);
  expect(result.current.loaded).toEqual(['sleepy', 'awake', 'drowsy']);
});

test('a workspace that is gone gives way to the first, and then to none', () => {
  const { result, rerender } = open('sleepy');
  rerender(WORKSPACES.slice(0, 1));
  expect(result.current).toMatchObject({ place: 'awake', loaded: ['awake'] });
  rerender([]);
  expect(result.current).toMatchObject({ place: null, loaded: [] });
});

test('a page is no wiki, and the last workspace is remembered behind it', () => {
  const { result, go } = open('awake');
  go('agent');
  expect(result.current).toMatchObject({ place: 'agent', lastWorkspace: 'awake', loaded: ['awake'] });
});

test('the mini window goes where it is told, and keeps only that wiki', async () => {
  const { result, places, answer } = open('awake', 'mini');
  act(() => places.next('sleepy'));
  await answer(true);
  expect(result.current).toMatchObject({ place: 'sleepy', loaded: ['sleepy'] });
});
