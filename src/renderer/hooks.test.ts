// @vitest-environment jsdom
import { act, renderHook, waitFor } from '@testing-library/react';
import { of, Subject, throwError } from 'rxjs';
import { describe, expect, test, vi } from 'vitest';
import { RockpoolError } from '../domain/errors.ts';
import { inWindow } from '../testing/in-window.ts';
import { useAction, useCall, useStream } from './hooks.ts';
import { useJob } from './transfer/use-job.ts';

const missing = new RockpoolError('note-missing', { title: 'Plan' });
const lost = new RockpoolError('connection-closed');

describe('a stream', () => {
  test('never shows the value for other arguments, and is left when it is no longer wanted', () => {
    const streams = { a: new Subject(), b: new Subject() };
    const stream = (name) => streams[name];
    const { result, rerender, unmount } = renderHook((name = 'a') => useStream(stream, name), inWindow());
    act(() => streams.a.next('of a'));
    expect(result.current.value).toBe('of a');
    rerender('b');
    expect([result.current.value, streams.a.observed, streams.b.observed]).toEqual([undefined, false, true]);
    unmount();
    expect(streams.b.observed).toBe(false);
  });

  test('is followed again after a lost connection, and shows any other error', async () => {
    const later = new Subject();
    const stream = vi.fn(() => later).mockReturnValueOnce(throwError(() => lost));
    const { result } = renderHook(() => useStream(stream), inWindow());
    await waitFor(() => expect(later.observed).toBe(true), { timeout: 20_000 });
    expect(result.current.error).toBeUndefined();
    act(() => later.error(missing));
    expect(result.current.error.code).toBe('note-missing');
  });
});

test('a call keeps its result while it reloads, and a late answer does not replace a newer one', async () => {
  const answers = [];
  const call = () => new Promise((resolve) => answers.push(resolve));
  const { result } = renderHook(() => useCall(call), inWindow());
  await act(async () => answers[0]('first'));
  act(result.current.reload);
  act(result.current.reload);
  expect(result.current.value).toBe('first');
  await act(async () => answers[2]('third'));
  await act(async () => answers[1]('second'));
  expect(result.current.value).toBe('third');
});

test('an action keeps its error until it is tried again', async () => {
  const { result } = renderHook(useAction, inWindow());
  await act(async () => result.current.run(() => Promise.reject(missing)));
  expect(result.current).toMatchObject({ isBusy: false, error: { code: 'note-missing' } });
  const work = Promise.withResolvers();
  act(() => result.current.run(() => work.promise));
  expect(result.current).toMatchObject({ isBusy: true, error: undefined });
  await act(async () => work.resolve());
  expect(result.current.isBusy).toBe(false);
});

describe('a job', () => {
  function start(onDone?) {
    const events = new Subject();
    const hook = renderHook(useJob, inWindow());
    act(() => hook.result.current.start(events, onDone));
    return { ...hook, events };
  }

  test('keeps its warnings through a review to its end', () => {
    const onDone = vi.fn();
    const { result, events } = start(onDone);
    act(() => events.next({ type: 'warning', warning: 'skipped' }));
    expect(result.current.progress.stage).toBe('reading');
    act(() => events.next({ type: 'review', reviewId: 'one' }));
    expect([result.current.progress, result.current.review.reviewId]).toEqual([undefined, 'one']);
    act(() => events.next({ type: 'done', result: 7 }));
    expect([result.current.review, result.current.result]).toEqual([undefined, 7]);
    expect(onDone.mock.calls).toEqual([[7, ['skipped']]]);
  });

  test.each([
    ['cancelling', ({ result }) => result.current.cancel()],
    ['closing its dialog', ({ unmount }) => unmount()],
    ['starting another', ({ result }) => result.current.start(of())],
  ])('is stopped by %s', (_name, stop) => {
    const job = start();
    expect(job.events.observed).toBe(true);
    act(() => stop(job));
    expect(job.events.observed).toBe(false);
  });

  test('fails with a lost connection, and does not start again', () => {
    const { result, events } = start();
    act(() => events.error(lost));
    expect([result.current.progress, result.current.error.code]).toEqual([undefined, 'connection-closed']);
  });
});
