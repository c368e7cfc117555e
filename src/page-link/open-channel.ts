import { pagePortChannel, webSocketChannel, type Channel } from '../ipc/channel.ts';
import { PORT_HANDOVER, PORT_REQUEST, QUIT_CODE } from '../ipc/messages.ts';

/** Electron's preload script answers with a port to the main process. */
function askForPort(): Promise<Channel> {
  return new Promise((resolve) => {
    const receive = ({ source, data, ports: [port] }: MessageEvent): void => {
      if (source !== window || data !== PORT_HANDOVER || !port) return;
      window.removeEventListener('message', receive);
      resolve(pagePortChannel(port));
    };
    window.addEventListener('message', receive);
    window.postMessage(PORT_REQUEST, '*');
  });
}

function openSocket(query: Record<string, string>, onQuit: () => void): Promise<Channel> {
  return new Promise((resolve, reject) => {
    const socket = new WebSocket(`ws://${location.host}${location.pathname}socket?${new URLSearchParams(query)}`);
    socket.addEventListener('close', ({ code }) => code === QUIT_CODE && onQuit());
    socket.addEventListener('open', () => resolve(webSocketChannel(socket)));
    socket.addEventListener('error', () => reject(new Error('The socket did not open.')));
  });
}

/** A line to the main process. `query` tells the browser host what Electron knows by itself: which window this is. */
export function openChannel(query: Record<string, string>, onQuit: () => void): Promise<Channel> {
  return location.protocol === 'http:' ? openSocket(query, onQuit) : askForPort();
}
