// A line into Electron's main process, by Node's inspector.
import { once } from 'node:events';
import type * as Electron from 'electron';

interface Reply {
  id: number;
  result?: { result: { value?: unknown }; exceptionDetails?: { exception?: { description?: string } } };
  error?: { message: string };
}

export class MainProcess {
  readonly #socket: WebSocket;
  readonly #waiting = new Map<number, (reply: Reply) => void>();
  #lastId = 0;

  private constructor(socket: WebSocket) {
    this.#socket = socket;
    socket.addEventListener('message', ({ data }) => {
      const reply = JSON.parse(String(data)) as Reply;
      this.#waiting.get(reply.id)?.(reply);
      this.#waiting.delete(reply.id);
    });
    socket.addEventListener('close', () => {
      for (const [id, answer] of this.#waiting) answer({ id, error: { message: 'Rockpool has ended.' } });
    });
  }

  static async connect(address: string): Promise<MainProcess> {
    const socket = new WebSocket(address);
    await once(socket, 'open');
    return new MainProcess(socket);
  }

  /** The function is sent as text, so it can use nothing from around it. */
  async run<Argument, T>(
    work: (electron: typeof Electron, argument: Argument) => T,
    argument?: Argument,
  ): Promise<Awaited<T>> {
    if (this.#socket.readyState !== WebSocket.OPEN) throw new Error('Rockpool has ended.');
    const id = ++this.#lastId;
    const electron = `process.getBuiltinModule('module').createRequire(process.execPath)('electron')`;
    // The inspector interrupts whatever is running, so the work waits for its own turn.
    const expression = `new Promise(setImmediate).then(() => (${String(work)})(${electron}, ${JSON.stringify(argument)}))`;
    const params = { expression, awaitPromise: true, returnByValue: true };
    this.#socket.send(JSON.stringify({ id, method: 'Runtime.evaluate', params }));
    const { result, error } = await new Promise<Reply>((resolve) => this.#waiting.set(id, resolve));
    if (!result || result.exceptionDetails)
      throw new Error(error?.message ?? result?.exceptionDetails?.exception?.description);
    return result.result.value as Awaited<T>;
  }

  /** Node does not end while an inspector is connected. */
  close(): void {
    this.#socket.close();
  }
}
