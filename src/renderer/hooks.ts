import { useCallback, useEffect, useMemo, useState } from 'react';
import { useTranslation } from 'react-i18next';
import { defer, type Observable } from 'rxjs';
import { toErrorData, type ErrorData } from '../domain/errors.ts';
import { acrossReconnects } from '../page-link/link.ts';
import { useKeysWait } from './ready-for-keys.ts';

type Argument = string | number | boolean | null;

/** Both are undefined while it loads. */
export interface Loaded<T> {
  value?: T;
  error?: ErrorData;
}

function useLatest<Args extends Argument[], T>(
  source: (...args: Args) => Observable<T> | Promise<T>,
  args: Args,
  round: number,
): Loaded<T> {
  const key = JSON.stringify(args);
  const [latest, setLatest] = useState<Loaded<T> & { key?: string }>({});
  useEffect(() => {
    const subscription = defer(() => source(...(JSON.parse(key) as Args)))
      .pipe(acrossReconnects())
      .subscribe({
        next: (value) => setLatest({ key, value }),
        error: (error: unknown) => setLatest({ key, error: toErrorData(error) }),
      });
    return () => subscription.unsubscribe();
  }, [source, key, round]);
  useKeysWait('data', latest.key !== key);
  return latest.key === key ? latest : {};
}

/** The latest value of a service's stream. */
export function useStream<Args extends Argument[], T>(
  stream: (...args: Args) => Observable<T>,
  ...args: Args
): Loaded<T> {
  return useLatest(stream, args, 0);
}

/** The result of a call that only reads. After `reload`, the old result stays until the new one is there. */
export function useCall<Args extends Argument[], T>(
  call: (...args: NoInfer<Args>) => Promise<T>,
  ...args: Args
): Loaded<T> & { reload: () => void } {
  const [round, setRound] = useState(0);
  const reload = useCallback(() => setRound((last) => last + 1), []);
  return { ...useLatest(call, args, round), reload };
}

export interface Action {
  /** Runs some work, and keeps its error for the form that asked. */
  run: (work: () => Promise<unknown>) => void;
  isBusy: boolean;
  error: ErrorData | undefined;
}

export function useAction(): Action {
  const [state, setState] = useState<{ isBusy: boolean; error?: ErrorData }>({ isBusy: false });
  const run = useCallback((work: () => Promise<unknown>) => {
    setState({ isBusy: true });
    work().then(
      () => setState({ isBusy: false }),
      (error: unknown) => setState({ isBusy: false, error: toErrorData(error) }),
    );
  }, []);
  return { run, isBusy: state.isBusy, error: state.error };
}

export function useDates(): Intl.DateTimeFormat {
  const { language } = useTranslation().i18n;
  return useMemo(() => new Intl.DateTimeFormat(language, { dateStyle: 'medium', timeStyle: 'short' }), [language]);
}
