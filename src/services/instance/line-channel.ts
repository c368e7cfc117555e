import type { Socket } from 'node:net';
import { webSocketChannel, type Channel } from '../../ipc/channel.ts';

/** Not by readline, which also ends a line at U+2028, a character that JSON leaves as it is. */
function readLines(socket: Socket, onLine: (line: string) => void): void {
  let rest = '';
  socket.setEncoding('utf8').on('data', (chunk: string) => {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop() ?? '';
    lines.forEach(onLine);
  });
}

/** A channel over a local socket, with one JSON message a line. */
export function lineChannel(socket: Socket): Channel {
  return webSocketChannel({
    send: (line) => void socket.write(`${line}\n`),
    close: () => void socket.destroy(),
    addEventListener: (type: string, listener: (event: { data: unknown }) => void) => {
      if (type === 'message') readLines(socket, (data) => listener({ data }));
      else socket.on(type, listener);
    },
  });
}
