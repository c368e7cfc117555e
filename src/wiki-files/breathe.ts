import { setImmediate } from 'node:timers/promises';

/** A search or a save waits for up to one slice at each of its steps. */
const SLICE_MS = 8;
let lastBreath = performance.now();

/** Awaited in long loops, so that the worker goes on answering while it reads a large wiki. */
export function breathe(): Promise<void> | undefined {
  if (performance.now() - lastBreath < SLICE_MS) return undefined;
  return setImmediate().then(() => {
    lastBreath = performance.now();
  });
}
