import { join } from 'node:path';
import { MessageChannel } from 'node:worker_threads';
import { onTestFinished, vi, type Mock } from 'vitest';
import type { AppContracts } from '../contracts/app.ts';
import type { WindowKind } from '../domain/window-kinds.ts';
import { emitterPortChannel } from '../ipc/channel.ts';
import type { Remotes } from '../ipc/contract.ts';
import { connect } from '../ipc/proxy.ts';
import { createRockpool, type RunningApp } from '../services/rockpool.ts';
import type { Host } from '../services/host.ts';
import { findPlaces, makeDataFolder, type Places } from '../services/places.ts';
import { REPOSITORY } from './command.ts';
import { tempFolder } from './temp-folder.ts';
import { warmCache } from './warm-cache.ts';

type HostCall = 'showWindow' | 'toggleWindow' | 'openExternal' | 'reveal' | 'trash' | 'notify' | 'quit';

export interface TestApp extends RunningApp {
  host: Host & Record<HostCall, Mock>;
  /** Holds the data folder, and is the place for a test's wikis. */
  root: string;
  /** Connects as one of the app's windows would. */
  connectWindow(kind?: WindowKind): Remotes<AppContracts>;
}

/** Places under `root`. Workers run from the build, which Vitest brings up to date when it starts. */
export function testPlaces(root: string): Places {
  const places = findPlaces(join(REPOSITORY, 'dist'), join(root, 'data'));
  makeDataFolder(places);
  warmCache(places.cache);
  return places;
}

/** The real services with real workers, on a host that only records what it is asked. It quits when the test ends. */
export function startTestApp(root = tempFolder(), overrides: Partial<Host> = {}): TestApp {
  const calls: HostCall[] = ['showWindow', 'toggleWindow', 'openExternal', 'reveal', 'trash', 'notify', 'quit'];
  const host = {
    name: 'browser',
    languages: () => ['en'],
    viewUrl: (id: string) => `test://${id}/`,
    ...Object.fromEntries(calls.map((name) => [name, vi.fn(() => Promise.resolve())])),
    ...overrides,
  } as TestApp['host'];
  const app = createRockpool(host, testPlaces(root));
  onTestFinished(() => app.lifecycle.quit());
  const connectWindow = (kind: WindowKind = 'main'): Remotes<AppContracts> => {
    const { port1, port2 } = new MessageChannel();
    app.connections.window(emitterPortChannel(port1), { id: kind, kind, hide: () => undefined });
    onTestFinished(() => port2.close());
    return connect<AppContracts>(emitterPortChannel(port2)).services;
  };
  return { ...app, host, root, connectWindow };
}
