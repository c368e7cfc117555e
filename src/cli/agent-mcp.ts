import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import { setImmediate } from 'node:timers/promises';
import { ConversationStore } from '../services/agent/store/conversation-store.ts';
import { readAppSettings, withCommandWiki } from '../services/agent/terminal/beside-the-app.ts';
import { createMcpServer } from '../services/agent/terminal/mcp-server.ts';
import type { Places } from '../services/places.ts';
import { toStandardError } from './terminal.ts';

/** Serves until the client closes standard input, and first answers the calls that it has been sent. */
export function serveMcp(places: Places, folder: string, isReadOnly: boolean): Promise<void> {
  return withCommandWiki(places, folder, { log: toStandardError.log, isReadOnly }, async (wiki) => {
    let store: ConversationStore | undefined;
    const mcp = createMcpServer({
      wiki,
      settings: () => readAppSettings(places),
      store: () => (store ??= new ConversationStore(places.data, 'command')),
    });
    const ended = new Promise((resolve) => {
      process.stdin.once('end', resolve);
      process.once('SIGINT', resolve).once('SIGTERM', resolve);
    });
    await mcp.server.connect(new StdioServerTransport());
    await ended;
    // The SDK starts a call, and sends its answer, a moment after it could.
    await setImmediate();
    await mcp.idle();
    await setImmediate();
    await mcp.server.close();
    store?.close();
  });
}
