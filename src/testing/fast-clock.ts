import { onTestFinished } from 'vitest';

/** Until the test ends, this thread's timeouts and `performance.now()` run `factor` times as fast. */
export function hurryClock(factor: number): void {
  const { setTimeout } = globalThis;
  const now = performance.now.bind(performance);
  const start = now();
  const hurried = (callback: () => void, delay = 0, ...args: []): NodeJS.Timeout =>
    setTimeout(callback, delay / factor, ...args);
  Object.assign(globalThis, { setTimeout: hurried });
  performance.now = (): number => start + (now() - start) * factor;
  onTestFinished(() => {
    globalThis.setTimeout = setTimeout;
    performance.now = now;
  });
}
