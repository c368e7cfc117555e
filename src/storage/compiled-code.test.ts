import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { tempFolder } from '../testing/temp-folder.ts';
import { runCompiled } from './compiled-code.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function launched(source = 'exports.answer = () => 1;') {
  const root = tempFolder();
  const file = join(root, 'bundle.cjs');
  writeFileSync(file, source);
  const launch = () => {
    const answer = runCompiled(file, root).answer();
    vi.runAllTimers();
    return answer;
  };
  launch();
  return { root, file, launch, code: join(root, 'code', readdirSync(join(root, 'code'))[0]) };
}

test('the code of one launch serves the next, which writes nothing', () => {
  const { launch, code } = launched();
  const { ino } = statSync(code);
  expect([launch(), statSync(code).ino]).toEqual([1, ino]);
});

test('a new bundle of the same length does not run as the old one', () => {
  const { launch, file } = launched();
  writeFileSync(file, 'exports.answer = () => 2;');
  expect([launch(), launch()]).toEqual([2, 2]);
});

test.each([
  ['empty', () => Buffer.alloc(0)],
  ['cut short', (bytes) => bytes.subarray(0, bytes.length / 2)],
  ['overwritten in part', (bytes) => bytes.fill(255, bytes.length / 2)],
])('code that is %s is made again', (_name, damage) => {
  const { launch, code } = launched();
  const damaged = damage(readFileSync(code));
  writeFileSync(code, damaged);
  expect(launch()).toBe(1);
  expect(readFileSync(code)).not.toEqual(damaged);
});

test('a cache that cannot be written costs only time', () => {
  const { launch, root } = launched();
  rmSync(join(root, 'code'), { recursive: true });
  writeFileSync(join(root, 'code'), '');
  expect(launch()).toBe(1);
});

test('a write that fails leaves nothing behind', async () => {
  const { launch, root, code } = launched();
  rmSync(code);
  mkdirSync(code);
  expect(launch()).toBe(1);
  vi.useRealTimers();
  await expect.poll(() => readdirSync(join(root, 'code'))).toHaveLength(1);
});

test('a later chunk gets the bundle that is running, not a second copy', () => {
  const { root, file } = launched();
  writeFileSync(file, 'exports.own = {}; exports.later = () => require("./later.cjs");');
  writeFileSync(join(root, 'later.cjs'), 'module.exports = require("./bundle.cjs").own;');
  const bundle = runCompiled(file, root);
  expect(bundle.later()).toBe(bundle.own);
});
