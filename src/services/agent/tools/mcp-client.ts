import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { SSEClientTransport } from '@modelcontextprotocol/sdk/client/sse.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import type { Transport } from '@modelcontextprotocol/sdk/shared/transport.js';
import { CallToolResultSchema, type CallToolResult, type Tool as McpTool } from '@modelcontextprotocol/sdk/types.js';
import { hash } from 'node:crypto';
import type { McpServer } from '../../../contracts/agent-settings.ts';
import { RANGES } from '../../../domain/agent/catalogue.ts';
import { refusal } from '../../../domain/agent/refusal.ts';
import { reasonOf, RockpoolError } from '../../../domain/errors.ts';
import { VERSION } from '../../manifest.ts';
import { untilAborted } from '../until-aborted.ts';
import type { Tool } from './tool.ts';

const CONNECT_MS = 60_000;

export interface McpConnection {
  readonly isOpen: boolean;
  listTools(signal: AbortSignal): Promise<Tool<unknown>[]>;
  close(): Promise<void>;
}

/** A command line, split at spaces outside quotes. No shell sees it, and a backslash is itself, as in Windows paths. */
export const splitCommand = (line: string): string[] =>
  (line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));

/** Lines of `NAME=value` or `Name: value`. */
function readPairs(text: string): Record<string, string> {
  const lines = text.split(/\r?\n/).filter((line) => line.trim() !== '');
  const pairs = lines.map((line, index) => {
    const [, name, value = ''] = /^\s*([\w-]+)\s*[:=](.*)$/.exec(line) ?? [];
    if (name === undefined) throw new Error(`line ${index + 1} of its secrets is not NAME=value`);
    return [name, value.trim()] as const;
  });
  return Object.fromEntries(pairs);
}

function transportOf({ transport, target }: McpServer, pairs: Record<string, string>): Transport {
  if (transport === 'stdio') {
    const [command = '', ...args] = splitCommand(target);
    return new StdioClientTransport({ command, args, env: pairs, stderr: 'ignore' });
  }
  const Remote = transport === 'sse' ? SSEClientTransport : StreamableHTTPClientTransport;
  return new Remote(new URL(target), { requestInit: { headers: pairs } });
}

function textOf({ content, structuredContent }: CallToolResult): string {
  const parts = content.map((part) => {
    if (part.type === 'text') return part.text;
    if (part.type === 'resource') return 'text' in part.resource ? part.resource.text : `[${part.resource.uri}]`;
    return part.type === 'resource_link' ? `[${part.name}](${part.uri})` : `[${part.mimeType}, not shown]`;
  });
  return parts.join('\n') || JSON.stringify(structuredContent ?? {});
}

/** Providers take names of up to 64 letters, digits, `_` and `-`. One that had to be bent is kept apart by a hash. */
function toolName(server: McpServer, tool: string): string {
  const wanted = `mcp_${server.name}_${tool}`;
  const fit = wanted.replace(/[^\w-]/g, '-');
  return fit === wanted && fit.length <= 64 ? fit : `${fit.slice(0, 57)}_${hash('sha1', wanted).slice(0, 6)}`;
}

function asTool(client: Client, server: McpServer, { name, description = '', inputSchema }: McpTool): Tool<unknown> {
  const call = async (input: Record<string, unknown>, signal: AbortSignal): Promise<string> => {
    // The signal carries the user's time limit, which the SDK's own must not undercut.
    const options = { signal, timeout: RANGES.timeoutSeconds[1] * 1000 };
    const result = CallToolResultSchema.parse(await client.callTool({ name, arguments: input }, undefined, options));
    if (result.isError) throw refusal(textOf(result));
    return textOf(result);
  };
  return {
    name: toolName(server, name),
    description,
    inputSchema,
    prepare: (input) => Promise.resolve({ subjects: [`${server.name}/${name}`], run: (signal) => call(input, signal) }),
  };
}

/** `secret` holds the environment of a command, or the headers for an address. */
export async function connectMcp(server: McpServer, secret: string, signal: AbortSignal): Promise<McpConnection> {
  const client = new Client({ name: 'rockpool', version: VERSION });
  let pairs: Record<string, string> = {};
  const failure = (error: unknown): RockpoolError => {
    const values = Object.values(pairs).filter((value) => value.length > 3);
    const reason = values.reduce((text, value) => text.replaceAll(value, '…'), reasonOf(error)).slice(0, 500);
    return new RockpoolError('agent-mcp-failed', { name: server.name, reason });
  };
  try {
    pairs = readPairs(secret);
    const limit = AbortSignal.any([signal, AbortSignal.timeout(CONNECT_MS)]);
    await untilAborted(client.connect(transportOf(server, pairs)), limit);
  } catch (error) {
    await client.close();
    throw failure(error);
  }
  return {
    get isOpen() {
      return client.transport !== undefined;
    },
    listTools: async (limit) => {
      const tools: McpTool[] = [];
      const seen = new Set<string | undefined>();
      for (let cursor: string | undefined; !seen.has(cursor);) {
        seen.add(cursor);
        const page = await client.listTools({ cursor }, { signal: limit }).catch((error: unknown) => {
          throw failure(error);
        });
        tools.push(...page.tools);
        cursor = page.nextCursor;
      }
      return tools.map((tool) => asTool(client, server, tool));
    },
    close: () => client.close(),
  };
}
