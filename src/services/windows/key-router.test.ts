import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { KeyRouter } from './key-router.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A window whose pages do what they are told only when `work` is called, one thing at a time. */
function bench() {
  const [tasks, got, ran] = [[], { page: '', view: '' }, []];
  const deliver = ({ key, ctrlKey }) => {
    const { part } = window;
    if (part === 'page' && key === 'Escape')
      tasks.push(
        () => (window.part = 'view'),
        () => router.taken('w'),
      );
    else got[part] += ctrlKey ? `^${key}` : key;
    if (part === 'view' && key === 'Escape') tasks.push(() => router.taken('w'));
  };
  const window = {
    id: 'w',
    part: 'view',
    recordsShortcuts: false,
    settle: (part, round) => tasks.push(() => router.settled('w', part, round)),
    press: deliver,
  };
  const router = new KeyRouter({
    isMac: false,
    shortcuts: () => ({}),
    run: (command) => {
      ran.push(command);
      if (command === 'palette') tasks.push(() => (window.part = 'page'));
    },
  });
  const press = (name) => {
    const key = { type: 'keyDown', key: name.replace('^', ''), code: '', ctrlKey: name.startsWith('^') };
    if (router.route(key, window)) deliver(key);
  };
  const work = (count = Infinity) => {
    for (let done = 0; done < count && tasks.length > 0; done++) tasks.shift()();
  };
  return { router, window, press, work, got, ran };
}

test('however slowly the pages answer, each key reaches the page that it would if they were instant', () => {
  const steps = fc.array(fc.tuple(fc.constantFrom('a', 'b', 'c', '^k', 'Escape'), fc.nat(3)), { maxLength: 40 });
  const outcome = (keys, isInstant) => {
    const { press, work, got } = bench();
    for (const [key, count] of keys) {
      press(key);
      work(isInstant ? Infinity : count);
    }
    work();
    return got;
  };
  fc.assert(
    fc.property(steps, (keys) => void expect(outcome(keys, false)).toEqual(outcome(keys, true))),
    { seed: 14, numRuns: 500 },
  );
  const keys = ['a', '^k', 'b', 'Escape', 'c'].map((key) => [key, 0]);
  expect(outcome(keys, false)).toEqual({ view: 'ac', page: 'b' });
});

test('a page that never answers gets its keys all the same', () => {
  const { press, got } = bench();
  ['^=', 'a', 'b'].forEach(press);
  expect(got.view).toBe('');
  vi.runAllTimers();
  expect(got.view).toBe('ab');
});

test('a view that is stuck keeps no shortcut waiting', () => {
  const { press, work, ran } = bench();
  press('^=');
  work(1);
  press('^q');
  expect(ran).toEqual(['zoomIn', 'quit']);
});

test('an editor is offered the key for find, and a page that records shortcuts gets them all', () => {
  const { press, router, work, window, got, ran } = bench();
  press('^f');
  router.taken('w');
  work();
  Object.assign(window, { part: 'page', recordsShortcuts: true });
  press('^q');
  expect([got, ran]).toEqual([{ view: '^f', page: '^q' }, []]);
});

test('keys for a window that has gone are given to no other', () => {
  const { press, router, work, got } = bench();
  ['^=', 'a'].forEach(press);
  router.forget('w');
  work();
  press('b');
  expect(got.view).toBe('b');
});

test('keys follow a window that is ready before the system has made it active, but not for ever', () => {
  const { press, router, got } = bench();
  const typed = [];
  const settle = (part, round) => router.settled('capture', part, round);
  router.holdFor({ id: 'capture', part: 'page', settle, press: ({ key }) => typed.push(key) });
  press('a');
  router.activated('capture');
  vi.advanceTimersByTime(1000);
  press('b');
  expect([typed, got.view]).toEqual([['a'], 'b']);
});

/** A wiki that is loading, and that draws an editor a task after Alt+N. Keys that find no editor are lost. */
function loadingBench() {
  const { router, window, press, work, ran } = bench();
  const notes = [];
  const view = (window.view = { isLoading: true });
  const settle = window.settle;
  let drawing = false;
  window.settle = (part, round) => {
    if (part === 'view' && drawing) notes.push('');
    if (part === 'view') drawing = false;
    settle(part, round);
  };
  window.press = ({ key, altKey }) => {
    if (altKey) drawing = true;
    else if (!drawing && notes.length > 0) notes[notes.length - 1] += key;
  };
  const newNote = () => router.route({ type: 'keyDown', key: 'n', code: 'KeyN', altKey: true }, window);
  const finish = () => {
    view.isLoading = false;
    for (let turn = 0; turn < 10; turn++) {
      router.resume(window);
      work();
      router.taken('w');
    }
  };
  return { router, window, press, work, ran, notes, view, newNote, finish };
}

test('keys wait for a wiki however long it loads, and each of its shortcuts has its effect before the next key', () => {
  const { press, notes, newNote, finish } = loadingBench();
  for (const text of ['one', 'two']) {
    expect(newNote()).toBe(false);
    [...text].forEach(press);
    vi.advanceTimersByTime(60_000);
  }
  expect(notes).toEqual([]);
  finish();
  expect(notes).toEqual(['one', 'two']);
});

test('a wiki that is loading holds up none of the app’s shortcuts, and its story can be scrolled', () => {
  const { router, window, press, work, ran } = loadingBench();
  expect(router.route({ type: 'keyDown', key: 'PageDown', code: '' }, window)).toBe(true);
  ['a', '^=', 'b', '^q'].forEach(press);
  work();
  expect(ran).toEqual(['zoomIn', 'quit']);
});

test('keys that were typed for one wiki reach no other, and are there when the user comes back', () => {
  const { router, window, press, work, notes, view, newNote, finish } = loadingBench();
  newNote();
  press('a');
  window.view = { isLoading: false };
  finish();
  expect([notes, router.route({ type: 'keyDown', key: 'b', code: '' }, window)]).toEqual([[], true]);
  window.view = view;
  work();
  finish();
  expect(notes).toEqual(['a']);
});

test('keys that waited for a view which is then loaded afresh wait for the new one', () => {
  const { press, work, notes, view, newNote, finish, window } = loadingBench();
  window.view = { isLoading: false };
  press('^=');
  work(1);
  window.view = view;
  newNote();
  press('a');
  vi.advanceTimersByTime(60_000);
  finish();
  expect(notes).toEqual(['a']);
});
