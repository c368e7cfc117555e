import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createConnection, createServer, type Server, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import {
  commandContracts,
  instanceContracts,
  type CommandContracts,
  type InstanceContracts,
} from '../../contracts/instance.ts';
import { causeOf, hasCode, RockpoolError } from '../../domain/errors.ts';
import type { Services } from '../../ipc/contract.ts';
import { serve } from '../../ipc/dispatcher.ts';
import { connect, type Connection } from '../../ipc/proxy.ts';
import { tryExclusiveLock, type Lock } from '../../storage/exclusive-lock.ts';
import { clearWay, tellTerminal } from '../../storage/own-files.ts';
import { readJsonFile } from '../../storage/read-json.ts';
import { makeDataFolder, type Places } from '../places.ts';
import { isSameSecret } from '../same-secret.ts';
import { lineChannel } from './line-channel.ts';

const addressSchema = z.object({ version: z.literal(1), socket: z.string(), secret: z.string() });
const addressFile = ({ data }: Places): string => join(data, 'instance.json');
const OWN_FOLDERS = ['agent', 'cache', 'logs', 'workspaces'];
const HANDOVER_TRIES = 100;
const HANDOVER_PAUSE_MS = 100;

type Open = (argument: string | null) => string | null;
type Commands = () => Promise<Services<CommandContracts>>;

function serveClient(client: Socket, secret: string, open: Open, commands: Commands | undefined): void {
  let granted: Services<CommandContracts> | undefined;
  const refuse = (): never => {
    throw new RockpoolError('connection-closed');
  };
  serve(
    lineChannel(client),
    { ...instanceContracts, ...commandContracts },
    {
      instance: {
        open: (given, argument) => (isSameSecret(given, secret) ? open(argument) : refuse()),
        signIn: async (given) => {
          if (!isSameSecret(given, secret)) refuse();
          granted ??= await commands?.();
          return granted !== undefined;
        },
      },
      get turn() {
        return granted?.turn ?? refuse();
      },
      get folder() {
        return granted?.folder ?? refuse();
      },
    },
  );
}

/** The right to use a data folder. The system takes it back if the process dies, so it is never stale. */
export class Instance {
  readonly #places: Places;
  readonly #lock: Lock;
  #server: Server | undefined;
  #socketFolder: string | undefined;

  private constructor(places: Places, lock: Lock) {
    this.#places = places;
    this.#lock = lock;
  }

  /** Undefined if another process holds it. */
  static claim(places: Places): Instance | undefined {
    makeDataFolder(places);
    let lock: Lock | undefined;
    try {
      lock = tryExclusiveLock(join(places.data, 'instance.lock'));
      if (!lock) return undefined;
      clearWay(addressFile(places), 'file');
      rmSync(addressFile(places), { force: true });
      for (const name of OWN_FOLDERS) clearWay(join(places.data, name), 'folder');
      return new Instance(places, lock);
    } catch (error) {
      lock?.close();
      const cause = /CANTOPEN|READONLY/.test(causeOf(error)) ? 'EACCES' : causeOf(error);
      throw new RockpoolError('data-folder-unusable', { path: places.data, cause });
    }
  }

  /** Takes later launches' arguments, and commands' work, on a local socket that only this user can find. */
  async listen(open: Open, commands?: Commands): Promise<void> {
    const secret = randomUUID();
    // A socket's path must be short, which the data folder's need not be.
    this.#socketFolder = process.platform === 'win32' ? undefined : mkdtempSync(join(tmpdir(), 'rockpool-'));
    const socket = this.#socketFolder ? join(this.#socketFolder, 'socket') : `\\\\.\\pipe\\rockpool-${randomUUID()}`;
    this.#server = createServer((client) => serveClient(client.unref(), secret, open, commands));
    await once(this.#server.listen(socket), 'listening');
    const path = addressFile(this.#places);
    try {
      writeFileSync(path, JSON.stringify({ version: 1, socket, secret }), { mode: 0o600 });
    } catch (error) {
      // On a full disk the app still opens, though a second launch cannot find it.
      tellTerminal({ code: 'own-file-unusable', details: { path, cause: causeOf(error) } });
    }
  }

  release(): void {
    this.#server?.close();
    rmSync(addressFile(this.#places), { force: true });
    if (this.#socketFolder) rmSync(this.#socketFolder, { recursive: true, force: true });
    this.#lock.close();
  }
}

function dial(
  places: Places,
): { connection: Connection<InstanceContracts & CommandContracts>; secret: string } | undefined {
  let address: z.infer<typeof addressSchema>;
  try {
    address = readJsonFile(addressFile(places), addressSchema, 'file-invalid-json');
  } catch {
    return undefined;
  }
  return { connection: connect(lineChannel(createConnection(address.socket))), secret: address.secret };
}

async function tryHandOver(places: Places, argument: string | null): Promise<{ page: string | null } | undefined> {
  const app = dial(places);
  try {
    return app && { page: await app.connection.services.instance.open(app.secret, argument) };
  } catch (error) {
    if (hasCode(error, 'connection-closed')) return undefined;
    throw error;
  } finally {
    app?.connection.close();
  }
}

/** A line to the running app, if there is one that works for commands. The caller closes it. */
export async function connectToApp(places: Places): Promise<Connection<CommandContracts> | undefined> {
  const app = dial(places);
  if (!app) return undefined;
  try {
    if (await app.connection.services.instance.signIn(app.secret)) return app.connection;
  } catch (error) {
    app.connection.close();
    // An app that was killed leaves its address, and one of an earlier version lacks the method.
    if (!hasCode(error, 'connection-closed', 'unknown-method')) throw error;
  }
  app.connection.close();
  return undefined;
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
