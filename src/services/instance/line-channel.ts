import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { webSocketChannel, type Channel } from '../../ipc/channel.ts';

/** A channel over a local socket, with one JSON message a line. */
export function lineChannel(socket: Socket): Channel {
  return webSocketChannel({
    send: (line) => void socket.write(`${line}\n`),
    close: () => void socket.destroy(),
    addEventListener: (type: string, listener: (event: { data: unknown }) => void) => {
      if (type !== 'message') socket.on(type, listener);
      else
        createInterface({ input: socket })
          .on('line', (data) => listener({ data }))
          .on('error', () => socket.destroy());
    },
  });
}
