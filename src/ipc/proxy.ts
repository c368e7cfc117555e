import { Observable } from 'rxjs';
import { RockpoolError } from '../domain/errors.ts';
import type { Channel } from './channel.ts';
import type { Contracts, Remotes } from './contract.ts';
import { isStreamName, type Reply, type Request } from './messages.ts';

export interface Connection<All extends Contracts> {
  readonly services: Remotes<All>;
  /** Settles when the channel closes. Whatever was under way has then failed with `connection-closed`. */
  readonly closed: Promise<void>;
  close(): void;
}

/** An object whose members are made on first use, and then stay the same. */
export function lazyMembers(make: (name: string) => unknown): object {
  const members = new Map<string, unknown>();
  return new Proxy(
    {},
    {
      get: (_target, name) => {
        if (typeof name !== 'string' || name === 'then' || name === 'toJSON') return undefined;
        if (!members.has(name)) members.set(name, make(name));
        return members.get(name);
      },
    },
  );
}

export function connect<All extends Contracts>(channel: Channel): Connection<All> {
  const waiting = new Map<number, (reply: Reply) => void>();
  let lastId = 0;
  let open = true;
  const lost = (id: number): Reply => ({ type: 'error', id, error: { code: 'connection-closed', details: {} } });
  const deliver = (reply: Reply): void => {
    const receiver = waiting.get(reply.id);
    if (reply.type !== 'next') waiting.delete(reply.id);
    receiver?.(reply);
  };

  /** Sends a request, and returns the function that cancels it. */
  const request = (
    service: string,
    method: string,
    args: unknown[],
    receiver: (reply: Reply) => void,
  ): (() => void) => {
    const id = ++lastId;
    // JSON would turn a trailing undefined into null.
    const given = args.slice(0, args.findLastIndex((value) => value !== undefined) + 1);
    waiting.set(id, receiver);
    if (open) channel.send({ type: 'request', id, service, method, args: given } satisfies Request);
    else deliver(lost(id));
    return () => {
      if (waiting.delete(id)) channel.send({ type: 'cancel', id } satisfies Request);
    };
  };

  const stream = (service: string, method: string, args: unknown[]): Observable<unknown> =>
    new Observable((subscriber) =>
      request(service, method, args, (reply) => {
        if (reply.type === 'next') subscriber.next(reply.value);
        else if (reply.type === 'done') subscriber.complete();
        else subscriber.error(RockpoolError.from(reply.error));
      }),
    );

  const call = (service: string, method: string, args: unknown[]): Promise<unknown> =>
    new Promise((resolve, reject) => {
      const signal = args.at(-1) instanceof AbortSignal ? (args.pop() as AbortSignal) : undefined;
      if (signal?.aborted) throw new RockpoolError('cancelled');
      const abort = (): void => {
        cancel();
        reject(new RockpoolError('cancelled'));
      };
      signal?.addEventListener('abort', abort);
      const cancel = request(service, method, args, (reply) => {
        signal?.removeEventListener('abort', abort);
        if (reply.type === 'error') reject(RockpoolError.from(reply.error));
        else resolve(reply.value);
      });
    });

  const closed = new Promise<void>((resolve) => {
    channel.listen(
      (message) => deliver(message as Reply),
      () => {
        open = false;
        for (const id of [...waiting.keys()]) deliver(lost(id));
        resolve();
      },
    );
  });

  const services = lazyMembers((service) =>
    lazyMembers(
      (method) =>
        (...args: unknown[]) =>
          (isStreamName(method) ? stream : call)(service, method, args),
    ),
  );
  return { services: services as Remotes<All>, closed, close: () => channel.close() };
}
