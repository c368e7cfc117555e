import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { causeOf, reasonOf, RockpoolError } from '../../domain/errors.ts';
import {
  clearWay,
  isInTheWay,
  isThere,
  regainAccess,
  setAside,
  tellTerminal,
  type Tell,
} from '../../storage/own-files.ts';
import type { Encryption } from '../host.ts';
import type { Logs } from '../logs/logs.ts';

const VERSION = 1;
const entriesSchema = z.record(
  z.string(),
  z.union([z.object({ encrypted: z.string() }), z.object({ plain: z.string() })]),
);
const fileSchema = z.object({ version: z.number(), secrets: entriesSchema });
const newerSchema = z.object({ version: z.number().gt(VERSION) });
type Entries = z.infer<typeof entriesSchema>;
/** One whole secret, wherever it stands in a damaged file. */
const ENTRY = /"(?:[^"\\]|\\.)*"\s*:\s*\{\s*"(?:encrypted|plain)"\s*:\s*"(?:[^"\\]|\\.)*"\s*\}/g;

/** The parser's message is dropped, since it would quote the file. */
function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/**
 * Keys and tokens, by name. They are encrypted by the system where it can, and always in a file that only the user
 * can read. No contract offers `get`: a secret never leaves the main process.
 */
export class Secrets {
  readonly #path: string;
  readonly #encryption: Encryption | undefined;
  readonly #logs: Logs;
  readonly #tell: Tell;

  constructor(dataFolder: string, encryption: Encryption | undefined, logs: Logs, tell = tellTerminal) {
    this.#path = join(dataFolder, 'secrets.json');
    this.#encryption = encryption;
    this.#logs = logs;
    this.#tell = tell;
  }

  async isEncrypting(): Promise<boolean> {
    return (await this.#encryption?.isAvailable()) ?? false;
  }

  has(name: string): boolean {
    return Object.hasOwn(this.#read(), name);
  }

  /** Whether there is one that only the desktop app can read, and this is not the desktop app. */
  needsDesktop(name: string): boolean {
    return this.#encryption === undefined && this.has(name) && 'encrypted' in (this.#read()[name] ?? {});
  }

  /** Undefined if there is none, or if the system cannot decrypt it here. */
  async get(name: string): Promise<string | undefined> {
    const entry = this.has(name) ? this.#read()[name] : undefined;
    if (!entry) return undefined;
    try {
      const secret =
        'plain' in entry ? entry.plain : await this.#encryption?.decrypt(Buffer.from(entry.encrypted, 'base64'));
      this.#logs.conceal(secret ?? '');
      return secret;
    } catch (error) {
      this.#logs.app('warn', `The secret “${name}” cannot be decrypted: ${reasonOf(error)}`);
      return undefined;
    }
  }

  /** Null forgets the secret. */
  async set(name: string, secret: string | null): Promise<void> {
    this.#logs.conceal(secret ?? '');
    const encrypted = secret !== null && (await this.isEncrypting()) && (await this.#encryption?.encrypt(secret));
    const { [name]: _old, ...secrets } = this.#read();
    if (secret !== null) secrets[name] = encrypted ? { encrypted: encrypted.toString('base64') } : { plain: secret };
    this.#write(secrets);
  }

  #write(secrets: Entries, beforePlacing?: () => void): void {
    const temporary = `${this.#path}.new`;
    try {
      clearWay(temporary, 'file', this.#tell);
      writeFileSync(temporary, JSON.stringify({ version: VERSION, secrets }), { mode: 0o600, flush: true });
      beforePlacing?.();
      renameSync(temporary, this.#path);
    } catch (error) {
      throw new RockpoolError('write-failed', { path: this.#path, cause: causeOf(error) });
    }
  }

  #read(): Entries {
    const path = this.#path;
    if (!isThere(path)) return {};
    regainAccess(path);
    let text = '';
    try {
      text = readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
    } catch (error) {
      // A failure that may pass, such as another program's lock, is no damage.
      if (!isInTheWay(path, 'file')) throw new RockpoolError('file-unreadable', { path, cause: causeOf(error) });
    }
    const stored = parsed(text);
    if (newerSchema.safeParse(stored).success) throw new RockpoolError('data-too-new', { path });
    return fileSchema.safeParse(stored).data?.secrets ?? this.#recover(text);
  }

  #recover(text: string): Entries {
    const path = this.#path;
    const entries = [...text.matchAll(ENTRY)].map(([entry]) => entriesSchema.safeParse(parsed(`{${entry}}`)).data);
    const secrets = Object.assign({}, ...entries) as Entries;
    const count = Object.keys(secrets).length;
    try {
      this.#write(secrets, () =>
        this.#tell({ code: 'secrets-salvaged', details: { path, aside: setAside(path), count } }),
      );
    } catch (error) {
      this.#logs.app('warn', reasonOf(error));
    }
    return secrets;
  }
}
