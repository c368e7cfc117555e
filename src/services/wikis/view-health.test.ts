import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { ViewHealth } from './view-health.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());
const seconds = (count) => vi.advanceTimersByTimeAsync(count * 1000);

function watched(whenLoaded = () => Promise.resolve()) {
  const health = new ViewHealth(whenLoaded);
  const seen = [];
  const watch = health.watch$().subscribe((trouble) => seen.push(trouble?.kind ?? 'well'));
  onTestFinished(() => watch.unsubscribe());
  const connectPage = () => {
    const page = { answers: true, pings: 0 };
    const line = health.pings$().subscribe(() => {
      page.pings++;
      if (page.answers) health.beat(false);
    });
    return Object.assign(page, { close: () => line.unsubscribe() });
  };
  return { health, seen, connectPage };
}

test('a page that falls silent is stuck, and is well again when it answers', async () => {
  const { health, seen, connectPage } = watched();
  const page = connectPage();
  await seconds(60);
  Object.assign(page, { answers: false, pings: 0 });
  await seconds(5);
  expect(seen).toEqual(['well']);
  await seconds(60);
  expect([seen, health.isStuck, page.pings]).toEqual([['well', 'stuck'], true, 1]);
  health.beat(false);
  expect([seen, health.isStuck]).toEqual([['well', 'stuck', 'well'], false]);
});

test('the time that a computer sleeps does not count', async () => {
  const { seen, connectPage } = watched();
  connectPage().answers = false;
  await seconds(2);
  vi.setSystemTime(Date.now() + 3_600_000);
  await seconds(2);
  expect(seen).toEqual(['well']);
});

test('a page may stand still in a dialog, and in a debugger', async () => {
  const { health, seen, connectPage } = watched();
  let isDebugged = false;
  health.adopt({ isExcused: () => isDebugged });
  connectPage().answers = false;
  health.waitsForUser();
  await seconds(60);
  health.beat(false);
  isDebugged = true;
  await seconds(60);
  expect(seen).toEqual(['well']);
  isDebugged = false;
  await seconds(10);
  expect(seen).toEqual(['well', 'stuck']);
});

test('a page that never connects is stuck, but not while its wiki is loading', async () => {
  const loading = Promise.withResolvers();
  const { seen } = watched(() => loading.promise);
  await seconds(60);
  expect(seen).toEqual(['well']);
  loading.resolve();
  await seconds(10);
  expect(seen).toEqual(['well', 'stuck']);
});

test('a page that could not start has failed until it is gone', async () => {
  const { health, seen, connectPage } = watched();
  const page = connectPage();
  page.answers = false;
  health.failed('out of order');
  await seconds(60);
  page.close();
  connectPage();
  expect([seen[1], seen.at(-1)]).toEqual(['failed', 'well']);
});

test('the fourth crash in a minute is the last, and a new page starts afresh', async () => {
  const { health, seen, connectPage } = watched();
  const crash = (times) => Array.from({ length: times }, () => health.crashed('oom'));
  health.adopt({ isExcused: () => false });
  connectPage();
  expect(crash(3)).toEqual([true, true, true]);
  await seconds(61);
  expect(crash(4)).toEqual([true, true, true, false]);
  expect(seen.at(-1)).toBe('failed');
  health.adopt({ isExcused: () => false });
  expect(seen.at(-1)).toBe('well');
  expect(crash(1)).toEqual([true]);
  expect(seen.at(-1)).toBe('reloaded');
});

test('a place is vacant once its page has gone', async () => {
  const { health, connectPage } = watched();
  const page = connectPage();
  const onVacant = vi.fn();
  void health.whenVacant().then(onVacant);
  await seconds(1);
  expect(onVacant).not.toHaveBeenCalled();
  page.close();
  await seconds(0);
  expect(onVacant).toHaveBeenCalled();
});
