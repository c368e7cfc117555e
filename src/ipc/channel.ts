/** An ordered, two-way line for JSON values. */
export interface Channel {
  send(message: unknown): void;
  /** Starts delivery. A channel has one listener, and `onClose` is called once, whichever side closed it. */
  listen(onMessage: (message: unknown) => void, onClose: () => void): void;
  close(): void;
}

/** What Node's `MessagePort` and Electron's `MessagePortMain` share. */
export interface EmitterPort {
  postMessage(message: unknown): void;
  on(event: string, listener: (message: unknown) => void): unknown;
  start(): void;
  close(): void;
}

/** What a page's `MessagePort` and `WebSocket`, and their Node twins, share. */
interface EventSource {
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  addEventListener(type: 'close' | 'error', listener: () => void): void;
  close(): void;
}

interface Wire {
  post(message: unknown): void;
  attach(onMessage: (message: unknown) => void, onClose: () => void): void;
  close(): void;
}

function channelOver(wire: Wire): Channel {
  let closed = false;
  let notify: (() => void) | undefined;
  const finish = (): void => {
    if (closed) return;
    closed = true;
    notify?.();
  };
  return {
    send: (message) => {
      if (!closed) wire.post(message);
    },
    listen: (onMessage, onClose) => {
      notify = onClose;
      wire.attach((message) => {
        if (!closed) onMessage(message);
      }, finish);
    },
    close: () => {
      wire.close();
      finish();
    },
  };
}

/** `unwrap` takes the message out of what the port emits: Electron wraps it in an event, and Node does not. */
export function emitterPortChannel<Event>(
  port: EmitterPort,
  unwrap: (event: Event) => unknown = (event) => event,
): Channel {
  return channelOver({
    post: (message) => port.postMessage(message),
    attach: (onMessage, onClose) => {
      port.on('message', (event) => onMessage(unwrap(event as Event)));
      port.on('close', onClose);
      port.start();
    },
    close: () => port.close(),
  });
}

export function pagePortChannel(port: EventSource & Pick<EmitterPort, 'postMessage' | 'start'>): Channel {
  return channelOver({
    post: (message) => port.postMessage(message),
    attach: (onMessage, onClose) => {
      port.addEventListener('message', (event) => onMessage(event.data));
      port.addEventListener('close', onClose);
      port.start();
    },
    close: () => port.close(),
  });
}

/** The socket must be open. A frame that is not JSON closes it. */
export function webSocketChannel(socket: EventSource & { send(data: string): void }): Channel {
  return channelOver({
    post: (message) => socket.send(JSON.stringify(message)),
    attach: (onMessage, onClose) => {
      socket.addEventListener('message', (event) => {
        let message: unknown;
        try {
          message = JSON.parse(String(event.data));
        } catch {
          socket.close();
          return;
        }
        onMessage(message);
      });
      socket.addEventListener('error', onClose);
      socket.addEventListener('close', onClose);
    },
    close: () => socket.close(),
  });
}
