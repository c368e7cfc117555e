import { closeSync, fstatSync, openSync, readSync, writeFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';

const BLOCK = 16 * 1024;
const BLOCKS_AT_ONCE = 32;
const scratch = Buffer.allocUnsafeSlow(BLOCK * BLOCKS_AT_ONCE);

export interface Bytes {
  readonly length: number;
  /** What it gives holds only until the next read. */
  read(start: number, end: number): Buffer;
  /** The bytes up to `end`, in memory of their own. */
  copy(end: number): Uint8Array<ArrayBuffer>;
  close(): void;
}

export const bytesInMemory = (bytes: Buffer): Bytes => ({
  length: bytes.length,
  read: (start, end) => bytes.subarray(start, end),
  copy: (end) => new Uint8Array(bytes.subarray(0, end)),
  close: () => undefined,
});

/** Adds, for each block of `bytes`, the checksum of all that has come up to its end. */
function addSums(sums: number[], bytes: Buffer): number[] {
  for (let at = 0; at < bytes.length; at += BLOCK) sums.push(crc32(bytes.subarray(at, at + BLOCK), sums.at(-1)));
  return sums;
}

const nameOfSum = (sums: number[]): string => (sums.at(-1) ?? 0).toString(16).padStart(8, '0');

/** What `scratch` holds. Texts are mostly read in the order in which they lie. */
let held: { file: CheckedFile; start: number; end: number } | undefined;

/**
 * A file that never changes, and whose name ends in its checksum. It stays open, so deleting it does no harm, and each
 * read is checked, so damage is never taken for content.
 */
export class CheckedFile implements Bytes {
  readonly path: string;
  readonly length: number;
  readonly #sums: number[];
  readonly #onDamage: () => void;
  #descriptor: number | undefined;

  private constructor(path: string, descriptor: number, length: number, sums: number[], onDamage: () => void) {
    this.path = path;
    this.length = length;
    this.#descriptor = descriptor;
    this.#sums = sums;
    this.#onDamage = onDamage;
  }

  /** Throws unless all of it is as its name says. */
  static open(path: string, onDamage: () => void): CheckedFile {
    return closingOnFailure(openSync(path, 'r'), (descriptor) => {
      const { size } = fstatSync(descriptor);
      const sums = [0];
      held = undefined;
      for (let at = 0; at < size; at += scratch.length)
        addSums(sums, scratch.subarray(0, readSync(descriptor, scratch, 0, scratch.length, at)));
      if (size === 0 || !path.endsWith(nameOfSum(sums))) throw new Error(`${path} is damaged.`);
      return new CheckedFile(path, descriptor, size, sums, onDamage);
    });
  }

  /** It is not flushed: one that a power cut has spoilt fails its check. */
  static write(stem: string, bytes: Buffer, onDamage: () => void): CheckedFile {
    const sums = addSums([0], bytes);
    const path = stem + nameOfSum(sums);
    return closingOnFailure(openSync(path, 'wx+', 0o600), (descriptor) => {
      writeFileSync(descriptor, bytes);
      return new CheckedFile(path, descriptor, bytes.length, sums, onDamage);
    });
  }

  read(start: number, end: number): Buffer {
    if (held?.file === this && held.start <= start && end <= held.end)
      return scratch.subarray(start - held.start, end - held.start);
    if (this.#descriptor === undefined) throw new Error(`${this.path} is closed.`);
    const [first, last] = [Math.floor(start / BLOCK), Math.ceil(end / BLOCK)];
    const [from, to] = [first * BLOCK, Math.min(last * BLOCK, this.length)];
    const fits = to - from <= scratch.length;
    const blocks = fits ? scratch.subarray(0, to - from) : Buffer.allocUnsafeSlow(to - from);
    held = undefined;
    if (!this.#fill(this.#descriptor, blocks, from) || crc32(blocks, this.#sums[first]) !== this.#sums[last]) {
      this.#onDamage();
      throw new Error(`${this.path} is damaged.`);
    }
    if (fits) held = { file: this, start: from, end: to };
    return blocks.subarray(start - from, end - from);
  }

  copy(end: number): Uint8Array<ArrayBuffer> {
    const bytes = this.read(0, end);
    return bytes.buffer === scratch.buffer
      ? new Uint8Array(bytes)
      : new Uint8Array(bytes.buffer as ArrayBuffer, 0, end);
  }

  #fill(descriptor: number, blocks: Buffer, from: number): boolean {
    try {
      return readSync(descriptor, blocks, 0, blocks.length, from) === blocks.length;
    } catch {
      return false;
    }
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }
}

function closingOnFailure<T>(descriptor: number, use: (descriptor: number) => T): T {
  try {
    return use(descriptor);
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
}
