// Ways in which a file goes bad.
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';

const PAGE = 4096;
const noise = (length: number, seed: number): Uint8Array =>
  fc.sample(fc.uint8Array({ minLength: length, maxLength: length }), { seed, numRuns: 1 })[0] as Uint8Array;

const changing =
  (change: (bytes: Buffer, seed: number) => Uint8Array) =>
  (path: string, seed = 1): void =>
    writeFileSync(path, change(readFileSync(path), seed));

export const DAMAGE = {
  'without its header': changing((bytes) => bytes.fill(0, 0, Math.min(100, bytes.length))),
  'without its first page': changing((bytes, seed) => bytes.fill(noise(64, seed), 0, Math.min(PAGE, bytes.length))),
  'overwritten after its first page': changing((bytes) => bytes.fill(0xab, Math.min(PAGE, bytes.length >> 1))),
  'with a bad stretch': changing((bytes, seed) => {
    const at = Math.floor((bytes.length * (noise(1, seed)[0] ?? 0)) / 256);
    return bytes.fill(noise(64, seed), at, Math.min(at + PAGE, bytes.length));
  }),
  'cut in half': changing((bytes) => bytes.subarray(0, bytes.length >> 1)),
  zeroed: changing((bytes) => bytes.fill(0)),
  emptied: changing(() => new Uint8Array()),
  'full of something else': changing((_bytes, seed) => noise(300, seed)),
  'replaced by a folder': (path: string): void => {
    rmSync(path);
    mkdirSync(join(path, 'inside'), { recursive: true });
  },
  unreadable: (path: string): void => chmodSync(path, 0),
  deleted: (path: string): void => rmSync(path),
} satisfies Record<string, (path: string, seed?: number) => void>;
