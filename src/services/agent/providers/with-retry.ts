import { APICallError } from 'ai';
import { backOff } from 'exponential-backoff';
import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf, RockpoolError, toErrorData, type ErrorData } from '../../../domain/errors.ts';
import { untilAborted } from '../until-aborted.ts';
import type { Endpoint } from './endpoint.ts';

/** A provider that asks for more patience than this is reported instead. */
const LONGEST_RETRY_AFTER_MS = 300_000;

/** A `Retry-After` header, which holds seconds or a date, in milliseconds from `now`. */
export function retryAfterMs(header: string | undefined, now: number): number {
  const text = header?.trim() ?? '';
  const wait = /^\d+(\.\d+)?$/.test(text) ? Number(text) * 1000 : Date.parse(text) - now;
  return wait > 0 ? wait : 0;
}

const statusOf = (error: unknown): number | undefined =>
  APICallError.isInstance(error) && (error.statusCode ?? 0) >= 300 ? error.statusCode : undefined;

/** What has no status never got a whole answer: the network failed, or the stream broke. */
function isPassing(error: unknown): boolean {
  const status = statusOf(error);
  return (
    !(error instanceof RockpoolError) && (status === undefined || status === 408 || status === 429 || status >= 500)
  );
}

function describe({ provider, key }: Endpoint, error: unknown): RockpoolError {
  if (error instanceof RockpoolError) return error;
  const status = statusOf(error);
  const cause = error instanceof Error && status === undefined && error.cause ? error.cause : error;
  const said = reasonOf(cause) || reasonOf(error);
  // Some providers quote the key that they refuse.
  const reason = (key ? said.replaceAll(key, '…') : said).slice(0, 500);
  const details = { provider: provider.name, reason };
  if (status === 401) return new RockpoolError('agent-key-refused', { provider: provider.name });
  if (status === undefined) return new RockpoolError('agent-provider-unreachable', details);
  return new RockpoolError('agent-provider-failed', { ...details, status });
}

/** Calls a provider until it answers, and words its last failure. `onRetry` is told the attempt to come. */
export async function withRetry<T>(
  endpoint: Endpoint,
  signal: AbortSignal,
  call: () => Promise<T>,
  onRetry?: (attempt: number, error: ErrorData) => void,
): Promise<T> {
  const { attempts, firstDelayMs, longestDelayMs, multiplier } = endpoint.retry;
  const retry = async (error: unknown, failures: number): Promise<boolean> => {
    const header = APICallError.isInstance(error) ? error.responseHeaders?.['retry-after'] : undefined;
    const wait = retryAfterMs(header, Date.now());
    if (signal.aborted || failures >= attempts || !isPassing(error) || wait > LONGEST_RETRY_AFTER_MS) return false;
    onRetry?.(failures + 1, toErrorData(describe(endpoint, error)));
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
    throw describe(endpoint, error);
  }
}
