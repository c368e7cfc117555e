import { join } from 'node:path';
import { createStream, type RotatingFileStream } from 'rotating-file-stream';
import type { LogLevel } from '../../contracts/plugin.ts';
import { reasonOf } from '../../domain/errors.ts';
import { clearWay } from '../../storage/own-files.ts';

export type Logger = (level: LogLevel, message: string) => void;

const LONGEST_ENTRY = 10_000;

export const describeFault = (error: unknown): string => (error instanceof Error && error.stack) || reasonOf(error);

/** Log files that rotate at 2 MB and keep three older parts: one for the app, and one for each wiki. */
export class Logs {
  readonly #folder: string;
  readonly #streams = new Map<string, RotatingFileStream>();
  readonly #secrets = new Set<string>();
  #isClosed = false;

  constructor(folder: string) {
    this.#folder = folder;
  }

  readonly app: Logger = (level, message) => this.#write('rockpool.log', level, message);

  wiki({ id, name }: { id: string; name: string }): Logger {
    const readable = [...name.replace(/[^\p{L}\p{N}]+/gu, '-')].slice(0, 40).join('');
    return (level, message) => this.#write(`wiki-${readable}-${id}.log`, level, message);
  }

  /** From now on, this text is blanked in every entry. */
  conceal(secret: string): void {
    if (secret !== '') this.#secrets.add(secret);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all([...this.#streams.values()].map((stream) => new Promise((done) => stream.end(done))));
  }

  #write(file: string, level: LogLevel, message: string): void {
    if (this.#isClosed) return;
    const concealed = [...this.#secrets].reduce((text, secret) => text.replaceAll(secret, '[secret]'), message);
    // Later lines are indented, so that text from a note cannot pass for an entry.
    const text = concealed.slice(0, LONGEST_ENTRY).replace(/\r\n?|\n/g, '\n  ');
    this.#stream(file).write(`${new Date().toISOString()} ${level.toUpperCase()} ${text}\n`);
  }

  #stream(file: string): RotatingFileStream {
    let stream = this.#streams.get(file);
    if (!stream) {
      clearWay(join(this.#folder, file), 'file');
      stream = createStream(file, { path: this.#folder, size: '2M', rotate: 3, mode: 0o600 });
      // A log that cannot be written must not stop the app. The next entry tries again.
      stream.on('error', () => this.#streams.delete(file));
      this.#streams.set(file, stream);
    }
    return stream;
  }
}
