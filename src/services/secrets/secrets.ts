import { existsSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { causeOf, hasCode, reasonOf, RockpoolError } from '../../domain/errors.ts';
import { setAside } from '../../storage/open-database.ts';
import { readJsonFile } from '../../storage/read-json.ts';
import type { Encryption } from '../host.ts';
import type { Logs } from '../logs/logs.ts';

const VERSION = 1;
const fileSchema = z.object({
  version: z.number(),
  secrets: z.record(z.string(), z.union([z.object({ encrypted: z.string() }), z.object({ plain: z.string() })])),
});
type Entries = z.infer<typeof fileSchema>['secrets'];

/**
 * Keys and tokens, by name. They are encrypted by the system where it can, and always in a file that only the user
 * can read. No contract offers `get`: a secret never leaves the main process.
 */
export class Secrets {
  readonly #path: string;
  readonly #encryption: Encryption | undefined;
  readonly #logs: Logs;

  constructor(dataFolder: string, encryption: Encryption | undefined, logs: Logs) {
    this.#path = join(dataFolder, 'secrets.json');
    this.#encryption = encryption;
    this.#logs = logs;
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
    const temporary = `${this.#path}.new`;
    try {
      writeFileSync(temporary, JSON.stringify({ version: VERSION, secrets }), { mode: 0o600, flush: true });
      renameSync(temporary, this.#path);
    } catch (error) {
      throw new RockpoolError('write-failed', { path: this.#path, cause: causeOf(error) });
    }
  }

  #read(): Entries {
    if (!existsSync(this.#path)) return {};
    let file: z.infer<typeof fileSchema>;
    try {
      file = readJsonFile(this.#path, fileSchema, 'file-invalid-json');
    } catch (error) {
      if (hasCode(error, 'file-unreadable')) throw error;
      // Secrets can be entered again, so damage must not keep the app from starting. The parser's message, which
      // would quote the file, is not logged.
      this.#logs.app('error', `${this.#path} is damaged, and was set aside as ${setAside(this.#path)}.`);
      return {};
    }
    if (file.version > VERSION) throw new RockpoolError('data-too-new', { path: this.#path });
    return file.secrets;
  }
}
