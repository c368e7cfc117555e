// Vitest runs this first: tests start the built command and the built worker.
import { fillCache } from '../src/testing/fill-cache.ts';
import { ensureBuild } from './set-up.js';

export function setup() {
  ensureBuild();
  return fillCache();
}
