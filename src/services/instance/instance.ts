import Database from 'better-sqlite3';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createConnection, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { instanceContracts, type InstanceContracts } from '../../contracts/instance.ts';
import { causeOf, hasCode, RockpoolError } from '../../domain/errors.ts';
import { serve } from '../../ipc/dispatcher.ts';
import { connect } from '../../ipc/proxy.ts';
import { readJsonFile } from '../../storage/read-json.ts';
import { makeDataFolder, type Places } from '../places.ts';
import { isSameSecret } from '../same-secret.ts';
import { lineChannel } from './line-channel.ts';

const addressSchema = z.object({ version: z.literal(1), socket: z.string(), secret: z.string() });
const addressFile = ({ data }: Places): string => join(data, 'instance.json');
const HANDOVER_TRIES = 100;
const HANDOVER_PAUSE_MS = 100;

/** The right to use a data folder. The system takes it back if the process dies, so it is never stale. */
export class Instance {
  readonly #places: Places;
  readonly #lock: Database.Database;
  #server: Server | undefined;
  #socketFolder: string | undefined;

  private constructor(places: Places, lock: Database.Database) {
    this.#places = places;
    this.#lock = lock;
  }

  /** Undefined if another process holds it. */
  static claim(places: Places): Instance | undefined {
    makeDataFolder(places);
    let lock: Database.Database | undefined;
    try {
      lock = new Database(join(places.data, 'instance.lock'), { timeout: 0 });
      lock.pragma('journal_mode = MEMORY');
      lock.exec('BEGIN EXCLUSIVE');
      rmSync(addressFile(places), { force: true });
      return new Instance(places, lock);
    } catch (error) {
      lock?.close();
      if (causeOf(error) === 'SQLITE_BUSY') return undefined;
      const cause = /CANTOPEN|READONLY/.test(causeOf(error)) ? 'EACCES' : causeOf(error);
      throw new RockpoolError('data-folder-unusable', { path: places.data, cause });
    }
  }

  /** Takes later launches' arguments, on a local socket that only this user can find. */
  async listen(open: (argument: string | null) => string | null): Promise<void> {
    const secret = randomUUID();
    // A socket's path must be short, which the data folder's need not be.
    this.#socketFolder = process.platform === 'win32' ? undefined : mkdtempSync(join(tmpdir(), 'rockpool-'));
    const socket = this.#socketFolder ? join(this.#socketFolder, 'socket') : `\\\\.\\pipe\\rockpool-${randomUUID()}`;
    this.#server = createServer((client) =>
      serve(lineChannel(client.unref()), instanceContracts, {
        instance: {
          open: (given, argument) => {
            if (!isSameSecret(given, secret)) throw new RockpoolError('connection-closed');
            return open(argument);
          },
        },
      }),
    );
    await once(this.#server.listen(socket), 'listening');
    writeFileSync(addressFile(this.#places), JSON.stringify({ version: 1, socket, secret }), { mode: 0o600 });
  }

  release(): void {
    this.#server?.close();
    rmSync(addressFile(this.#places), { force: true });
    if (this.#socketFolder) rmSync(this.#socketFolder, { recursive: true, force: true });
    this.#lock.close();
  }
}

async function tryHandOver(places: Places, argument: string | null): Promise<{ page: string | null } | undefined> {
  let address: z.infer<typeof addressSchema>;
  try {
    address = readJsonFile(addressFile(places), addressSchema, 'file-invalid-json');
  } catch {
    return undefined;
  }
  const connection = connect<InstanceContracts>(lineChannel(createConnection(address.socket)));
  try {
    return { page: await connection.services.instance.open(address.secret, argument) };
  } catch (error) {
    if (hasCode(error, 'connection-closed')) return undefined;
    throw error;
  } finally {
    connection.close();
  }
}

/** Becomes the running app, or hands the argument to it. One that is just starting or quitting is waited for. */
export async function claimOrHandOver(
  places: Places,
  argument: string | null,
): Promise<Instance | { page: string | null }> {
  for (let tries = 0; tries < HANDOVER_TRIES; tries++) {
    const outcome = Instance.claim(places) ?? (await tryHandOver(places, argument));
    if (outcome) return outcome;
    await sleep(HANDOVER_PAUSE_MS);
  }
  throw new RockpoolError('already-running', { path: places.data });
}
