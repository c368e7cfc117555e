import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import type { IncomingMessage, Server } from 'node:http';
import { WebSocketServer, type WebSocket } from 'ws';
import { WINDOW_KINDS } from '../../domain/window-kinds.ts';
import { MESSAGE_LIMIT } from '../../domain/limits.ts';
import { webSocketChannel } from '../../ipc/channel.ts';
import { QUIT_CODE } from '../../ipc/messages.ts';
import type { RunningApp } from '../../services/rockpool.ts';
import { admit } from './gate.ts';
import type { Keys } from './keys.ts';

const LEAVE_MS = 500;

function toRequest({ url = '', headers: { host = '', origin } }: IncomingMessage): Request | undefined {
  const address = URL.parse(`http://${host}${url}`);
  // Every browser names the page that opens a socket.
  if (!address || address.username || address.password || origin === undefined) return undefined;
  return new Request(address, { headers: { Host: host, Origin: origin } });
}

/** Tells a page that Rockpool quits, so that it does not try to connect again. */
async function takeLeave(socket: WebSocket): Promise<void> {
  socket.close(QUIT_CODE);
  await once(socket, 'close', { signal: AbortSignal.timeout(LEAVE_MS) }).catch(() => socket.terminate());
}

/** Connects pages to the services over WebSockets. Returns the function that disconnects them all. */
export function acceptSockets(server: Server, app: RunningApp, keys: Keys): () => Promise<void> {
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MESSAGE_LIMIT });
  let isQuitting = false;
  server.on('upgrade', (incoming, stream, head) => {
    const request = toRequest(incoming);
    const admission = request && admit(request, keys);
    if (!request || !admission || (admission.workspaceId !== null && !app.workspaces.find(admission.workspaceId))) {
      const destroy = (): void => void stream.destroy();
      stream.on('error', destroy).end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n', destroy);
      return;
    }
    const { workspaceId } = admission;
    const query = new URL(request.url).searchParams;
    const windowId = query.get('window') || randomUUID();
    const kind = WINDOW_KINDS.find((known) => known === query.get('kind')) ?? 'main';
    sockets.handleUpgrade(incoming, stream, head, (socket) => {
      // The server cannot close until every socket has.
      if (isQuitting) return void takeLeave(socket);
      const hide = (): void => app.windows.tellWindow(windowId, { type: 'close' });
      if (workspaceId === null) app.connections.window(webSocketChannel(socket), { id: windowId, kind, hide });
      else app.connections.view(webSocketChannel(socket), { workspaceId, windowId });
    });
  });
  return async () => {
    isQuitting = true;
    await Promise.all([...sockets.clients].map(takeLeave));
  };
}
