// The sandboxed preload script. On request it hands its page one end of a line to the main process.
import { contextBridge, ipcRenderer } from 'electron';
import { PORT_HANDOVER, PORT_REQUEST, PRINT_REQUEST, PROMPT_REQUEST } from '../../ipc/messages.ts';

type Ask = (message: string, text: string) => string | null;

window.addEventListener('message', ({ source, data }) => {
  if (source !== window || data !== PORT_REQUEST) return;
  const { port1, port2 } = new MessageChannel();
  ipcRenderer.postMessage(PORT_REQUEST, null, [port1]);
  window.postMessage(PORT_HANDOVER, location.origin, [port2]);
});

// `prompt()` must hold the page until it has its answer, which a port cannot do.
const ask: Ask = (message, text) => ipcRenderer.sendSync(PROMPT_REQUEST, message, text) as string | null;
contextBridge.executeInMainWorld({
  func: (askUser: Ask, print: () => void) => {
    window.prompt = (message = '', text = '') => askUser(`${message}`, `${text ?? ''}`);
    window.print = () => print();
  },
  args: [ask, () => ipcRenderer.send(PRINT_REQUEST)],
});
