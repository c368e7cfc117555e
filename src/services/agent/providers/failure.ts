// Reads what a provider's failure means, whether it came as a status or inside a stream.
import { APICallError } from 'ai';
import { z } from 'zod';
import { reasonOf, RockpoolError } from '../../../domain/errors.ts';
import type { Endpoint } from './endpoint.ts';

export interface Failure {
  /** Absent if no whole answer came: the network failed, or the stream broke. */
  status: number | undefined;
  reason: string;
  /** A provider's own name for it. */
  code?: unknown;
  headers?: Record<string, string | undefined>;
}

/** No status means this, and only OpenAI has a code for it, so it is known by each server's words. */
const TOO_LARGE =
  /context[ _](length|size|window)|(prompt|input) is too long|input token count|too large to process|less than \d+ tokens/i;

const errorStatus = z.number().min(400).max(599).optional().catch(undefined);
/** The SDK gives Anthropic's stream errors a `statusCode`. OpenRouter and llama.cpp put the status in `code`. */
const streamErrorSchema = z.object({ statusCode: errorStatus, code: z.unknown().optional() });

/** The SDK reads only its vendor's shape of error, and other servers have their own. */
const bodySchema: z.ZodType<Pick<Failure, 'reason' | 'code'>> = z.union([
  z.string().transform((reason) => ({ reason })),
  z
    .object({ message: z.string(), code: z.unknown().optional() })
    .transform(({ message, code }) => ({ reason: message, code })),
  z.object({ error: z.lazy(() => bodySchema) }).transform(({ error }) => error),
]);

function readBody(body: string): Pick<Failure, 'reason' | 'code'> {
  try {
    return bodySchema.safeParse(JSON.parse(body)).data ?? { reason: body };
  } catch {
    // A proxy's page says no more than its status.
    return { reason: /^\s*</.test(body) ? '' : body.trim() };
  }
}

export function readFailure(error: unknown): Failure {
  if (APICallError.isInstance(error) && (error.statusCode ?? 0) >= 300) {
    const { reason, code } = readBody(error.responseBody ?? '');
    return { status: error.statusCode, reason: reason || error.message, code, headers: error.responseHeaders };
  }
  if (error instanceof Error) return { status: undefined, reason: reasonOf(error.cause ?? '') || error.message };
  const { statusCode, code } = streamErrorSchema.safeParse(error).data ?? {};
  return { status: statusCode ?? errorStatus.parse(code), reason: reasonOf(error), code };
}

const isTooLarge = ({ status, reason, code }: Failure): boolean =>
  status === 413 || code === 'context_length_exceeded' || (status !== 429 && TOO_LARGE.test(reason));

/** Whether the same request could succeed a little later. OpenAI also answers 429 when the credit has run out. */
export function isPassing(failure: Failure): boolean {
  const { status, code } = failure;
  if (isTooLarge(failure) || code === 'insufficient_quota') return false;
  return status === undefined || [408, 409, 429].includes(status) || status >= 500;
}

export function wordFailure({ provider, key }: Endpoint, failure: Failure): RockpoolError {
  const { status } = failure;
  // Some providers quote the key that they refuse.
  const reason = (key ? failure.reason.replaceAll(key, '…') : failure.reason).slice(0, 500);
  const details = { provider: provider.name, reason };
  if (status === 401) return new RockpoolError('agent-key-refused', { provider: provider.name });
  if (isTooLarge(failure)) return new RockpoolError('agent-request-too-large', details);
  if (status === undefined) return new RockpoolError('agent-provider-unreachable', details);
  return new RockpoolError('agent-provider-failed', { ...details, status });
}
