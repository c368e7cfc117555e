// Turns a server's settings into the way to reach it.
import { SSEClientTransport } from '@modelcontextprotocol/sdk/client/sse.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import type { Transport } from '@modelcontextprotocol/sdk/shared/transport.js';
import { Readable } from 'node:stream';
import type { McpServer } from '../../../contracts/agent-settings.ts';

/** A command line, split at spaces outside quotes. No shell sees it, and a backslash is itself, as in Windows paths. */
export const splitCommand = (line: string): string[] =>
  (line.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));

/** Lines of `NAME=value` or `Name: value`. */
export function readPairs(text: string): Record<string, string> {
  const lines = text.split(/\r?\n/).filter((line) => line.trim() !== '');
  const pairs = lines.map((line, index) => {
    const [, name, value = ''] = /^\s*([\w-]+)\s*[:=](.*)$/.exec(line) ?? [];
    if (name === undefined) throw new Error(`line ${index + 1} of its secrets is not NAME=value`);
    return [name, value.trim()] as const;
  });
  return Object.fromEntries(pairs);
}

/** `onLog` gets what a command writes to its standard error. */
export function transportOf(
  { transport, target }: McpServer,
  pairs: Record<string, string>,
  onLog: (text: string) => void,
): Transport {
  if (transport === 'stdio') {
    const [command = '', ...args] = splitCommand(target);
    const stdio = new StdioClientTransport({ command, args, env: pairs, stderr: 'pipe' });
    if (stdio.stderr instanceof Readable) stdio.stderr.setEncoding('utf8').on('data', onLog);
    return stdio;
  }
  const Remote = transport === 'sse' ? SSEClientTransport : StreamableHTTPClientTransport;
  return new Remote(new URL(target), { requestInit: { headers: pairs } });
}
