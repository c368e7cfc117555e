import type { GitContracts } from '../../contracts/git.ts';
import type { CommandContracts } from '../../contracts/instance.ts';
import type { Handlers, Services } from '../../ipc/contract.ts';
import type { CoreServices } from '../core-services.ts';
import type { HostWindow } from '../host.ts';
import type { Models } from '../models.ts';
import { GitSettings } from './git-settings.ts';
import { GitThread } from './git-thread.ts';
import { historyServices } from './history-services.ts';
import { hostedSyncs } from './hosted-syncs.ts';
import { syncServices } from './sync-services.ts';
import { Syncs } from './syncs.ts';
import type { SyncParts } from './workspace-sync.ts';

export class GitFeature {
  readonly syncs: Syncs;
  readonly forCommands: Handlers<CommandContracts['folder']>;
  readonly #parts: SyncParts;

  constructor(core: CoreServices, models: Models) {
    const { workspaces, wikis, views, secrets, preferences, analytics, notifications, windows, lifecycle } = core;
    const log = core.logs.app;
    const thread = new GitThread(core.places, log);
    const settings = new GitSettings(core.store);
    this.#parts = {
      workspaces,
      wikis,
      views,
      secrets,
      preferences,
      analytics,
      notifications,
      windows,
      thread,
      settings,
      models,
      searchThread: core.searchThread,
      log,
    };
    this.syncs = new Syncs(this.#parts, core.pluginApi.syncRequests$);
    const quitting = new AbortController();
    this.forCommands = hostedSyncs(this.#parts, quitting.signal);
    lifecycle.onQuit('stop-features', () => quitting.abort());
    lifecycle.onQuit('stop-features', () => this.syncs.stop());
    lifecycle.onQuit('after-wikis', () => this.syncs.backUpOnQuit().finally(() => thread.close()));
  }

  servicesFor(window: HostWindow): Services<GitContracts> {
    return { sync: syncServices(this.syncs, this.#parts, window), history: historyServices(this.syncs, this.#parts) };
  }
}
