import { defer, switchMap } from 'rxjs';
import type { McpServer, Provider } from '../../contracts/agent-settings.ts';
import type { AgentContracts } from '../../contracts/agent.ts';
import type { CommandContracts } from '../../contracts/instance.ts';
import { isBuiltIn } from '../../domain/agent/definitions.ts';
import { RockpoolError } from '../../domain/errors.ts';
import type { Handlers, Services } from '../../ipc/contract.ts';
import type { CoreServices } from '../core-services.ts';
import type { HostWindow } from '../host.ts';
import { thisInstallation } from '../instance/installation.ts';
import { describeFault } from '../logs/logs.ts';
import type { Models } from '../models.ts';
import { Embeddings } from '../search/embeddings.ts';
import { Alarms } from './alarms.ts';
import { userModels } from './providers/user-models.ts';
import type { Endpoint } from './providers/endpoint.ts';
import { StoredSettings } from './stored-settings.ts';
import type { HostedTurns } from './terminal/hosted-turns.ts';
import { mcpSetupFor } from './terminal/mcp-setup.ts';
import type { Workbench } from './workbench.ts';

/** The agent's door to the app. The engine and its libraries are loaded when they are first needed. */
export class AgentFeature {
  readonly models: Models;
  /** It is made here because it needs the models, and the agent's searches need it. */
  readonly embeddings: Embeddings;
  readonly #core: CoreServices;
  readonly #settings: StoredSettings;
  readonly #alarms: Alarms;
  #loading: Promise<Workbench> | undefined;
  #hosted: Promise<HostedTurns> | undefined;
  #isQuitting = false;

  constructor(core: CoreServices) {
    this.#core = core;
    this.#settings = new StoredSettings(core.store, core.secrets);
    this.models = userModels(this.#settings);
    this.embeddings = new Embeddings(core.searchThread, this.models);
    this.#alarms = new Alarms(core.store, () => {
      this.#workbench()
        .then((workbench) => workbench.ringAlarms())
        .catch((error: unknown) => core.logs.app('error', `An alarm could not ring: ${describeFault(error)}`));
    });
    core.lifecycle.onQuit('stop-features', async () => {
      this.#isQuitting = true;
      this.#alarms.stop();
      await Promise.all([this.#loading?.then((bench) => bench.close()), this.#hosted?.then((turns) => turns.close())]);
    });
  }

  servicesFor(_window: HostWindow): Services<AgentContracts> {
    const settings = this.#settings;
    const { build, data } = this.#core.places;
    const bench = (): Promise<Workbench> => this.#workbench();
    return {
      agentSettings: {
        state$: () => settings.state$,
        set: (change) => settings.set(change),
        saveProvider: (provider, key) => settings.save('providers', provider, key),
        saveMcpServer: (server, secret) => settings.save('mcpServers', server, secret),
        saveDefinition: (definition) => {
          if (!isBuiltIn(definition.id)) return settings.save('definitions', definition, null);
          throw new RockpoolError('invalid-arguments', { method: 'saveDefinition', reason: 'it is built in' });
        },
        remove: (list, id) => settings.remove(list, id),
        mcpSetup: (name, folder) => mcpSetupFor(thisInstallation(build), data, { name, folder }),
      },
      agentTrials: {
        listModels: async (provider, key, signal) =>
          (await import('./providers/list-models.ts')).listModels(await this.#trial(provider, key), signal),
        testProvider: async (provider, key, signal) => {
          const [model] = provider.models;
          if (!model) throw new RockpoolError('agent-no-model');
          const endpoint = { ...(await this.#trial(provider, key)), model };
          const { complete } = await import('./providers/language-model.ts');
          await complete(endpoint, 'Reply with the one word: ready', signal);
        },
        testMcpServer: (server, secret, signal) => this.#listMcpTools(server, secret, signal),
        previewPrompt: async (definition, workspaceId, signal) =>
          (await bench()).preview(definition, workspaceId, signal),
      },
      conversations: {
        list$: (words) => defer(bench).pipe(switchMap((workbench) => workbench.list$(words))),
        updates$: (id) => defer(bench).pipe(switchMap((workbench) => workbench.updates$(id))),
        start: async (workspaceId, choices, draft) => (await bench()).start(workspaceId, choices, draft),
        send: async (id, draft) => (await bench()).send(id, draft),
        edit: async (id, messageId, text) => (await bench()).edit(id, messageId, text),
        retry: async (id) => (await bench()).retry(id),
        stop: async (id) => (await bench()).engine.get(id).stop(),
        answer: async (id, messageId, answer) => (await bench()).engine.get(id).answer(messageId, answer),
        change: async (id, change) => (await bench()).change(id, change),
        remove: async (id) => (await bench()).remove(id),
        edits: async (id, messageId) => (await bench()).edits(id, messageId),
        undo: async (id, messageId) => (await bench()).undo(id, messageId),
        renderWikitext: async (id, text, signal) => (await bench()).renderWikitext(id, text, signal),
        findNotes: async (workspaceId, words, signal) => (await bench()).findNotes(workspaceId, words, signal),
      },
      alarms: {
        list$: () => this.#alarms.list$,
        cancel: (id) => this.#alarms.cancel((alarm) => alarm.id === id),
      },
    };
  }

  async turnForCommand(): Promise<Handlers<CommandContracts['turn']>> {
    if (this.#isQuitting) throw new RockpoolError('connection-closed');
    this.#hosted ??= import('./terminal/hosted-turns.ts').then(
      ({ HostedTurns }) => new HostedTurns(this.#core.places, this.#settings),
    );
    return (await this.#hosted).forConnection();
  }

  #workbench(): Promise<Workbench> {
    if (this.#isQuitting) return Promise.reject(new RockpoolError('connection-closed'));
    return (this.#loading ??= import('./workbench.ts').then(
      ({ Workbench }) =>
        new Workbench({ ...this.#core, settings: this.#settings, alarms: this.#alarms, embeddings: this.embeddings }),
    ));
  }

  /** Someone who is trying out settings wants to hear of a failure at once. */
  async #trial(provider: Provider, key: string | null): Promise<Endpoint> {
    const retry = { ...this.#settings.values.retry, attempts: 1 };
    return { provider, retry, key: key?.trim() ?? (await this.#settings.secret(provider.id)) };
  }

  async #listMcpTools(server: McpServer, secret: string | null, signal: AbortSignal): Promise<string[]> {
    const { McpConnection } = await import('./tools/mcp-client.ts');
    const connection = await McpConnection.open(
      server,
      secret ?? (await this.#settings.secret(server.id)) ?? '',
      signal,
    );
    try {
      return (await connection.listTools(signal)).map(({ name }) => name);
    } finally {
      await connection.close();
    }
  }
}
