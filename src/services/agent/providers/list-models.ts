import { APICallError } from 'ai';
import { z } from 'zod';
import { modelSchema, type ModelSettings } from '../../../contracts/agent-settings.ts';
import { DEFAULT_SIZES } from '../../../domain/agent/catalogue.ts';
import { RockpoolError } from '../../../domain/errors.ts';
import type { Endpoint } from './endpoint.ts';
import { timeLimited, withRetry } from './with-retry.ts';

/** The output size is kept free in the context, so a model's own maximum would crowd out the prompt. */
const LARGEST_OUTPUT = 16_000;

const size = z.number().nullish().catch(null);
const entrySchema = z.object({
  id: z.string(),
  context_length: size,
  max_input_tokens: size,
  max_model_len: size,
  max_tokens: size,
  top_provider: z.object({ max_completion_tokens: size }).nullish().catch(null),
});
/** Ollama gives null until it has a model. */
const listSchema = z.object({ data: z.array(entrySchema).nullable() });

function toModel(entry: z.infer<typeof entrySchema>): ModelSettings | undefined {
  const { id } = entry;
  const contextTokens = entry.context_length ?? entry.max_input_tokens ?? entry.max_model_len ?? undefined;
  const most = entry.max_tokens || entry.top_provider?.max_completion_tokens;
  // Servers refuse a request whose prompt and output size together pass the context.
  const outputTokens = Math.min(
    most || DEFAULT_SIZES.outputTokens,
    LARGEST_OUTPUT,
    Math.floor((contextTokens ?? Infinity) / 2),
  );
  return modelSchema.safeParse({ id, contextTokens, outputTokens }).data ?? modelSchema.safeParse({ id }).data;
}

/** With their sizes, where the provider tells them. */
export function listModels(endpoint: Endpoint, signal: AbortSignal): Promise<ModelSettings[]> {
  const { provider, key } = endpoint;
  const isAnthropic = provider.kind === 'anthropic';
  const url = `${provider.baseUrl.replace(/\/+$/, '')}/models${isAnthropic ? '?limit=1000' : ''}`;
  const bearer: Record<string, string> = key ? { authorization: `Bearer ${key}` } : {};
  const headers = isAnthropic ? { 'x-api-key': key ?? '', 'anthropic-version': '2023-06-01' } : bearer;
  return withRetry(endpoint, signal, async () => {
    const response = await fetch(url, { headers, redirect: 'error', signal: timeLimited(endpoint, signal) });
    const { status, statusText: message } = response;
    if (!response.ok) {
      const answer = { responseBody: await response.text(), responseHeaders: Object.fromEntries(response.headers) };
      throw new APICallError({ message, url, requestBodyValues: {}, statusCode: status, ...answer });
    }
    const list = listSchema.safeParse(await response.json().catch(() => undefined)).data;
    if (!list) throw new RockpoolError('agent-provider-failed', { provider: provider.name, status, reason: url });
    return (list.data ?? []).flatMap((entry) => toModel(entry) ?? []).sort((a, b) => a.id.localeCompare(b.id));
  });
}
