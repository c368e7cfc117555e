import { hash } from 'node:crypto';
import type { McpServer } from '../../../contracts/agent-settings.ts';
import { MCP_TOOLS } from '../../../domain/agent/catalogue.ts';
import { toErrorData } from '../../../domain/errors.ts';
import { alarmClock, askQuestion, spawnAgent, summary } from '../tools/conversation-tools.ts';
import { webFetch, zxScript } from '../tools/outside-tools.ts';
import type { Tool } from '../tools/tool.ts';
import { WIKI_READERS, wikiWrite } from '../tools/wiki-tools.ts';
import { mayUse } from './rights.ts';
import type { CallContext, Turn } from './turn.ts';

const OWN_TOOLS: Tool<CallContext>[] = [
  ...WIKI_READERS,
  wikiWrite,
  webFetch,
  zxScript,
  spawnAgent,
  askQuestion,
  alarmClock,
  summary,
];

export const ownTools = (turn: Turn): Tool<CallContext>[] => OWN_TOOLS.filter(({ name }) => mayUse(turn, name));

/** A server may have ended or restarted since the last turn, so a connection that fails is made anew. */
async function listTools(
  connections: Turn['conversation']['connections'],
  key: string,
  server: McpServer,
  secret: string,
  signal: AbortSignal,
): Promise<Tool<CallContext>[]> {
  const known = connections.get(key);
  const tools = await known?.listTools(signal).catch(() => known.close());
  if (tools) return tools;
  const { McpConnection } = await import('../tools/mcp-client.ts');
  const connection = await McpConnection.open(server, secret, signal);
  connections.set(key, connection);
  return connection.listTools(signal);
}

/** Connects the conversation to the servers that are on. One that fails is reported, and the turn goes on without it. */
export async function mcpTools(turn: Turn): Promise<Tool<CallContext>[]> {
  const { conversation, signal } = turn;
  const { settings } = turn.surroundings;
  const { connections } = conversation;
  const servers = mayUse(turn, MCP_TOOLS) ? settings.values.mcpServers.filter(({ isEnabled }) => isEnabled) : [];
  const wanted = new Set<string>();
  const lists = await Promise.all(
    servers.map(async (server) => {
      try {
        const secret = (await settings.secret(server.id)) ?? '';
        const key = hash('sha256', JSON.stringify([server, secret]));
        const tools = await listTools(connections, key, server, secret, signal);
        wanted.add(key);
        return tools;
      } catch (error) {
        if (!signal.aborted) turn.put(conversation.draft({ role: 'error', text: '', error: toErrorData(error) }));
        return [];
      }
    }),
  );
  for (const [key, connection] of connections) {
    if (!wanted.has(key) && connections.delete(key)) await connection.close();
  }
  return [...new Map(lists.flat().map((tool) => [tool.name, tool])).values()];
}
