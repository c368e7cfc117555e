import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { RockpoolError } from '../domain/errors.ts';
import { ConversationStore } from '../services/agent/store/conversation-store.ts';
import { readAppSettings, withCommandWiki } from '../services/agent/terminal/beside-the-app.ts';
import { createMcpServer } from '../services/agent/terminal/mcp-server.ts';
import type { Places } from '../services/places.ts';
import { toStandardError } from './terminal.ts';

const LARGEST_MESSAGE_MB = 10;

/** Serves until the client closes standard input, and first answers the calls that it has been sent. */
export function serveMcp(places: Places, folder: string, isReadOnly: boolean): Promise<void> {
  return withCommandWiki(places, folder, { log: toStandardError.log, isReadOnly }, async (wiki) => {
    let store: ConversationStore | undefined;
    let failure: RockpoolError | undefined;
    const input = new AbortController();
    const mcp = createMcpServer({
      hungUp: input.signal,
      wiki,
      settings: () => readAppSettings(places),
      store: () => (store ??= new ConversationStore(places.data, 'command')),
    });
    const ended = once(input.signal, 'abort');
    const end = (): void => input.abort(new RockpoolError('connection-closed'));
    process.stdin.once('end', end);
    process.once('SIGINT', end).once('SIGTERM', end);
    // The SDK stops reading by itself, and says nothing, only for a message that is too large.
    mcp.server.onclose = () => {
      if (!input.signal.aborted)
        failure = new RockpoolError('agent-mcp-message-too-large', { megabytes: LARGEST_MESSAGE_MB });
      end();
    };
    await mcp.server.connect(
      new StdioServerTransport(process.stdin, process.stdout, { maxBufferSize: LARGEST_MESSAGE_MB * 2 ** 20 }),
    );
    await ended;
    // The SDK starts a call, and sends its answer, a moment after it could.
    await setImmediate();
    await mcp.idle();
    await setImmediate();
    await mcp.server.close();
    store?.close();
    process.stdin.destroy();
    if (failure) throw failure;
  });
}
