import { defer, switchMap, type Observable } from 'rxjs';
import type { Contracts, Remotes } from './contract.ts';
import { isStreamName } from './messages.ts';
import { lazyMembers } from './proxy.ts';

type Methods = Record<string, Record<string, (...args: unknown[]) => unknown>>;

/** Proxies that outlive a connection: each call or subscription goes to whatever `current` gives at that moment. */
export function deferredServices<All extends Contracts>(current: () => Promise<Remotes<All>>): Remotes<All> {
  return lazyMembers((service) =>
    lazyMembers((method) => (...args: unknown[]) => {
      const invoke = (services: Remotes<All>): unknown =>
        (services as unknown as Methods)[service]?.[method]?.(...args);
      return isStreamName(method)
        ? defer(current).pipe(switchMap((services) => invoke(services) as Observable<unknown>))
        : current().then(invoke);
    }),
  ) as Remotes<All>;
}
