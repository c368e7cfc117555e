import { defer, switchMap } from 'rxjs';
import type { McpServer, Provider } from '../../contracts/agent-settings.ts';
import type { AgentContracts } from '../../contracts/agent.ts';
import { isBuiltIn } from '../../domain/agent/definitions.ts';
import { RockpoolError } from '../../domain/errors.ts';
import type { Services } from '../../ipc/contract.ts';
import type { Rockpool } from '../container.ts';
import { thisInstallation } from '../instance/installation.ts';
import type { Endpoint } from './providers/endpoint.ts';
import type { StoredSettings } from './stored-settings.ts';
import { mcpSetupFor } from './terminal/mcp-setup.ts';

type Parts = Pick<Rockpool, 'agent' | 'agentSettings' | 'alarms' | 'places'>;

/** Someone who is trying out settings wants to hear of a failure at once. */
async function trial(settings: StoredSettings, provider: Provider, key: string | null): Promise<Endpoint> {
  const retry = { ...settings.values.retry, attempts: 1 };
  return { provider, retry, key: key?.trim() ?? (await settings.secret(provider.id)) };
}

async function listMcpTools(
  settings: StoredSettings,
  server: McpServer,
  secret: string | null,
  signal: AbortSignal,
): Promise<string[]> {
  const { McpConnection } = await import('./tools/mcp-client.ts');
  const connection = await McpConnection.open(server, secret ?? (await settings.secret(server.id)) ?? '', signal);
  try {
    return (await connection.listTools(signal)).map(({ name }) => name);
  } finally {
    await connection.close();
  }
}

/** What a window can ask of the agent. */
export function agentServices({ agent, agentSettings: settings, alarms, places }: Parts): Services<AgentContracts> {
  const bench = agent.workbench.bind(agent);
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
      mcpSetup: (name, folder) => mcpSetupFor(thisInstallation(places.build), places.data, { name, folder }),
    },
    agentTrials: {
      listModels: async (provider, key, signal) =>
        (await import('./providers/list-models.ts')).listModels(await trial(settings, provider, key), signal),
      testProvider: async (provider, key, signal) => {
        const [model] = provider.models;
        if (!model) throw new RockpoolError('agent-no-model');
        const endpoint = { ...(await trial(settings, provider, key)), model };
        const { complete } = await import('./providers/language-model.ts');
        await complete(endpoint, 'Reply with the one word: ready', signal);
      },
      testMcpServer: (server, secret, signal) => listMcpTools(settings, server, secret, signal),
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
      stop: async (id) => (await bench()).turns.get(id).stop(),
      answer: async (id, messageId, answer) => (await bench()).turns.get(id).answer(messageId, answer),
      change: async (id, change) => (await bench()).change(id, change),
      remove: async (id) => (await bench()).remove(id),
      edits: async (id, messageId) => (await bench()).edits(id, messageId),
      undo: async (id, messageId) => (await bench()).undo(id, messageId),
      renderWikitext: async (id, text, signal) => (await bench()).renderWikitext(id, text, signal),
      findNotes: async (workspaceId, words, signal) => (await bench()).findNotes(workspaceId, words, signal),
    },
    alarms: {
      list$: () => alarms.list$,
      cancel: (id) => alarms.cancel((alarm) => alarm.id === id),
    },
  };
}
