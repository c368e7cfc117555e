import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport, StreamableHTTPError } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import type { RequestOptions } from '@modelcontextprotocol/sdk/shared/protocol.js';
import {
  CallToolResultSchema,
  ListToolsResultSchema,
  type CallToolResult,
  type Tool as McpTool,
} from '@modelcontextprotocol/sdk/types.js';
import { stripVTControlCharacters } from 'node:util';
import type { McpServer } from '../../../contracts/agent-settings.ts';
import { RANGES } from '../../../domain/agent/catalogue.ts';
import { reasonOf, RockpoolError } from '../../../domain/errors.ts';
import { VERSION } from '../../manifest.ts';
import { untilAborted } from '../until-aborted.ts';
import { asTool } from './mcp-tool.ts';
import { readPairs, transportOf } from './mcp-transport.ts';
import type { Tool } from './tool.ts';

/** For connecting, and for all the pages of a list. */
const SET_UP_MS = 60_000;
const FAREWELL_MS = 1000;
const KEPT_LOG = 20_000;
const SHOWN_CHARACTERS = 500;

const forSetUp = (signal: AbortSignal): AbortSignal => AbortSignal.any([signal, AbortSignal.timeout(SET_UP_MS)]);

async function disconnect(client: Client): Promise<void> {
  const { transport } = client;
  // A server keeps a session until it is told. One that does not answer is left to forget it.
  if (transport instanceof StreamableHTTPClientTransport)
    await untilAborted(transport.terminateSession(), AbortSignal.timeout(FAREWELL_MS)).catch(() => undefined);
  await client.close();
}

/**
 * A line to one server. It makes plain requests, since the SDK's `listTools` and `callTool` fail on a faulty output
 * schema, and only the text of a result is used here.
 */
export class McpConnection {
  readonly #server: McpServer;
  /** The present one, and those whose session has ended but may still have answers on the way. */
  readonly #clients: Client[] = [];
  #client: Promise<Client>;
  #pairs: Record<string, string> = {};
  #log = '';

  /** `secret` holds the environment of a command, or the headers for an address. */
  static async open(server: McpServer, secret: string, signal: AbortSignal): Promise<McpConnection> {
    const connection = new McpConnection(server, secret, signal);
    try {
      await connection.#client;
      return connection;
    } catch (error) {
      await connection.close();
      throw connection.#failure(error);
    }
  }

  private constructor(server: McpServer, secret: string, signal: AbortSignal) {
    this.#server = server;
    this.#client = Promise.resolve().then(() => {
      this.#pairs = readPairs(secret);
      return this.#connect(signal);
    });
  }

  async listTools(signal: AbortSignal): Promise<Tool<unknown>[]> {
    const tools = await this.#list(forSetUp(signal)).catch((error: unknown) => {
      throw this.#failure(error);
    });
    // Such a tool refuses a plain call.
    return tools
      .filter(({ execution }) => execution?.taskSupport !== 'required')
      .map((tool) => asTool(this.#server.name, tool, (input, limit) => this.#call(tool.name, input, limit)));
  }

  async close(): Promise<void> {
    await Promise.all(this.#clients.splice(0).map(disconnect));
  }

  async #connect(signal: AbortSignal): Promise<Client> {
    signal.throwIfAborted();
    const client = new Client({ name: 'rockpool', version: VERSION });
    this.#clients.push(client);
    const transport = transportOf(
      this.#server,
      this.#pairs,
      (text) => (this.#log = (this.#log + text).slice(-KEPT_LOG)),
    );
    await untilAborted(client.connect(transport), forSetUp(signal));
    return client;
  }

  async #list(signal: AbortSignal): Promise<McpTool[]> {
    if (!(await this.#client).getServerCapabilities()?.tools) return [];
    const tools: McpTool[] = [];
    const seen = new Set<string | undefined>();
    for (let cursor: string | undefined; !seen.has(cursor);) {
      seen.add(cursor);
      const request = { method: 'tools/list', params: { cursor } };
      const page = await this.#send(signal, (client, options) =>
        client.request(request, ListToolsResultSchema, options),
      );
      tools.push(...page.tools);
      cursor = page.nextCursor;
    }
    return tools;
  }

  async #call(name: string, input: Record<string, unknown>, signal: AbortSignal): Promise<CallToolResult> {
    const request = { method: 'tools/call', params: { name, arguments: input } };
    try {
      return await this.#send(signal, (client, options) => client.request(request, CallToolResultSchema, options));
    } catch (error) {
      throw new Error(this.#reasonOf(error), { cause: error });
    }
  }

  async #send<T>(signal: AbortSignal, request: (client: Client, options: RequestOptions) => Promise<T>): Promise<T> {
    // The SDK never stops listening to a signal, and would cancel requests that have long been answered.
    const own = new AbortController();
    // The signal carries the time limit, which the SDK's own must not undercut.
    const options = { signal: own.signal, timeout: RANGES.timeoutSeconds[1] * 1000 };
    const abort = (): void => own.abort(signal.reason);
    const used = this.#client;
    const client = await used;
    signal.throwIfAborted();
    signal.addEventListener('abort', abort);
    try {
      return await request(client, options);
    } catch (error) {
      // This says that the session has ended and the request was not looked at, so it is safe to send again.
      if (!(error instanceof StreamableHTTPError && error.code === 404 && client.transport?.sessionId)) throw error;
      if (this.#client === used) this.#client = this.#connect(signal);
      return await request(await this.#client, options);
    } finally {
      signal.removeEventListener('abort', abort);
    }
  }

  /** A server may quote a header's token without its scheme. */
  #withoutSecrets(text: string): string {
    const secrets = Object.values(this.#pairs).flatMap((value) => [value, value.replace(/^\S+\s+/, '')]);
    return secrets.filter(({ length }) => length > 3).reduce((rest, secret) => rest.replaceAll(secret, '…'), text);
  }

  #reasonOf(error: unknown): string {
    const status = error instanceof StreamableHTTPError && Number(error.code) > 0 ? `HTTP ${error.code}` : '';
    const cause = error instanceof Error && error.cause ? reasonOf(error.cause) : '';
    return this.#withoutSecrets([status, reasonOf(error), cause].filter(Boolean).join(': '));
  }

  /** Of a command that ends, the SDK says only that the connection closed. Its last words say why. */
  #failure(error: unknown): RockpoolError {
    const lines = stripVTControlCharacters(this.#withoutSecrets(this.#log)).split('\n');
    const log = lines
      .filter((line) => !/^\s+at /.test(line))
      .join(' ')
      .replace(/\s+/g, ' ')
      .trim();
    const parts = [this.#reasonOf(error).slice(0, SHOWN_CHARACTERS), log.slice(-SHOWN_CHARACTERS)];
    return new RockpoolError('agent-mcp-failed', { name: this.#server.name, reason: parts.filter(Boolean).join(': ') });
  }
}
