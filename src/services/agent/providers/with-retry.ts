import { backOff } from 'exponential-backoff';
import { setTimeout as sleep } from 'node:timers/promises';
import { RockpoolError, toErrorData, type ErrorData } from '../../../domain/errors.ts';
import { untilAborted } from '../until-aborted.ts';
import type { Endpoint } from './endpoint.ts';
import { isPassing, readFailure, wordFailure, type Failure } from './failure.ts';

/** A provider that asks for more patience than this is reported instead. */
const LONGEST_RETRY_AFTER_MS = 300_000;

/** A `Retry-After` header, which holds seconds or a date, in milliseconds from `now`. */
export function retryAfterMs(header: string | undefined, now: number): number {
  const text = header?.trim() ?? '';
  const wait = /^\d+(\.\d+)?$/.test(text) ? Number(text) * 1000 : Date.parse(text) - now;
  return wait > 0 ? wait : 0;
}

/** OpenAI also gives the wait in milliseconds, and then its seconds may be rounded or missing. */
const askedWaitMs = ({ headers }: Failure): number =>
  Math.max(0, Number(headers?.['retry-after-ms'])) || retryAfterMs(headers?.['retry-after'], Date.now());

/** For an attempt whose answer comes in one piece. */
export const timeLimited = ({ retry }: Endpoint, signal: AbortSignal): AbortSignal =>
  AbortSignal.any([signal, AbortSignal.timeout(retry.timeoutSeconds * 1000)]);

/** Calls a provider until it answers, and words its last failure. `onRetry` is told the attempt to come. */
export async function withRetry<T>(
  endpoint: Endpoint,
  signal: AbortSignal,
  call: () => Promise<T>,
  onRetry?: (attempt: number, error: ErrorData) => void,
): Promise<T> {
  const { attempts, firstDelayMs, longestDelayMs, multiplier } = endpoint.retry;
  const retry = async (error: unknown, failures: number): Promise<boolean> => {
    if (signal.aborted || failures >= attempts || error instanceof RockpoolError) return false;
    const failure = readFailure(error);
    const wait = askedWaitMs(failure);
    if (!isPassing(failure) || wait > LONGEST_RETRY_AFTER_MS) return false;
    onRetry?.(failures + 1, toErrorData(wordFailure(endpoint, failure)));
    await sleep(wait, undefined, { signal });
    return true;
  };
  const attempt = (): Promise<T> => {
    signal.throwIfAborted();
    return call();
  };
  const delays = { startingDelay: firstDelayMs, maxDelay: longestDelayMs, timeMultiple: multiplier };
  try {
    return await untilAborted(backOff(attempt, { ...delays, numOfAttempts: attempts, jitter: 'full', retry }), signal);
  } catch (error) {
    signal.throwIfAborted();
    throw error instanceof RockpoolError ? error : wordFailure(endpoint, readFailure(error));
  }
}
