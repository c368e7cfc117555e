// The sandboxed preload script. It exposes nothing: on request it hands its page one end of a line to the main process.
import { ipcRenderer } from 'electron';
import { PORT_HANDOVER, PORT_REQUEST } from '../../ipc/messages.ts';

window.addEventListener('message', ({ source, data }) => {
  if (source !== window || data !== PORT_REQUEST) return;
  const { port1, port2 } = new MessageChannel();
  ipcRenderer.postMessage(PORT_REQUEST, null, [port1]);
  window.postMessage(PORT_HANDOVER, location.origin, [port2]);
});
