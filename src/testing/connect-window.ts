import { once } from 'node:events';
import { WebSocket } from 'ws';
import type { AppContracts } from '../contracts/app.ts';
import { webSocketChannel } from '../ipc/channel.ts';
import { connect, type Connection } from '../ipc/proxy.ts';

/** Connects to a running browser host as one of its windows would. */
export async function connectWindow(url: string): Promise<Connection<AppContracts>> {
  const { origin, host, pathname } = new URL(url);
  const socket = new WebSocket(`ws://${host}${pathname}socket?kind=capture`, { origin });
  await once(socket, 'open');
  return connect<AppContracts>(webSocketChannel(socket));
}
