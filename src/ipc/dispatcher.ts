import { from, type Observable } from 'rxjs';
import { z } from 'zod';
import { describeIssue } from '../domain/describe-issue.ts';
import { RockpoolError, toErrorData } from '../domain/errors.ts';
import type { Channel } from './channel.ts';
import type { Contracts, Method, Services } from './contract.ts';
import { isStreamName, type Reply, type Request } from './messages.ts';

const requestSchema: z.ZodType<Request> = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('request'),
    id: z.number(),
    service: z.string(),
    method: z.string(),
    args: z.array(z.unknown()),
  }),
  z.object({ type: z.literal('cancel'), id: z.number() }),
]);

export interface DispatcherEvents {
  /** An error without a code, which is a bug. The caller sees its message but not its stack. */
  onUnexpected?(error: unknown, method: string): void;
  onClose?(): void;
}

const own = <T>(record: Record<string, T> | undefined, key: string): T | undefined =>
  record && Object.hasOwn(record, key) ? record[key] : undefined;

function validate({ args: schemas }: Method, args: unknown[], method: string): unknown[] {
  const refuse = (reason: string): never => {
    throw new RockpoolError('invalid-arguments', { method, reason });
  };
  if (args.length > schemas.length) refuse(`it takes ${schemas.length}, not ${args.length}`);
  return schemas.map((schema, index) => {
    const parsed = schema.safeParse(args[index]);
    return parsed.success ? parsed.data : refuse(`argument ${index + 1}: ${describeIssue(parsed.error)}`);
  });
}

/** Answers a channel's requests. Only what `contracts` names can be reached, and only with valid arguments. */
export function serve<All extends Contracts>(
  channel: Channel,
  contracts: All,
  services: Services<All>,
  events: DispatcherEvents = {},
): void {
  const running = new Map<number, AbortController>();
  const cancel = (id: number): void => {
    running.get(id)?.abort(new RockpoolError('cancelled'));
    running.delete(id);
  };

  const start = ({ id, service, method, args }: Extract<Request, { type: 'request' }>): void => {
    const name = `${service}.${method}`;
    const controller = new AbortController();
    const { signal } = controller;
    cancel(id);
    running.set(id, controller);
    const finish = (reply: Reply): void => {
      if (signal.aborted) return;
      running.delete(id);
      channel.send(reply);
    };
    const fail = (error: unknown): void => {
      if (!(error instanceof RockpoolError) && !signal.aborted) events.onUnexpected?.(error, name);
      finish({ type: 'error', id, error: toErrorData(error) });
    };
    try {
      const declared = own(own(contracts, service), method);
      if (!declared) throw new RockpoolError('unknown-method', { method: name });
      const target = services[service] as unknown as Record<string, (...args: unknown[]) => unknown>;
      const values = validate(declared, args, name);
      if (isStreamName(method)) {
        const subscription = from(target[method]?.(...values) as Observable<unknown>).subscribe({
          next: (value) => channel.send({ type: 'next', id, value } satisfies Reply),
          error: fail,
          complete: () => finish({ type: 'done', id }),
        });
        signal.addEventListener('abort', () => subscription.unsubscribe());
      } else {
        Promise.resolve(target[method]?.(...values, signal))
          .then((value) => finish({ type: 'done', id, value }))
          .catch(fail);
      }
    } catch (error) {
      fail(error);
    }
  };

  channel.listen(
    (message) => {
      const request = requestSchema.safeParse(message).data;
      if (request?.type === 'request') start(request);
      else if (request) cancel(request.id);
    },
    () => {
      for (const id of running.keys()) cancel(id);
      events.onClose?.();
    },
  );
}
