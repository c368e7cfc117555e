import { createAnthropic } from '@ai-sdk/anthropic';
import { createOpenAICompatible, type OpenAICompatibleProvider } from '@ai-sdk/openai-compatible';
import { APICallError, embedMany } from 'ai';
import { z } from 'zod';
import { modelSchema, type ModelSettings } from '../../../contracts/agent-settings.ts';
import { RockpoolError, type ErrorData } from '../../../domain/errors.ts';
import type { Endpoint, ModelEndpoint } from './endpoint.ts';
import { withRetry } from './with-retry.ts';

type LanguageModel = ReturnType<OpenAICompatibleProvider['chatModel']>;
export type ModelRequest = Pick<Parameters<LanguageModel['doStream']>[0], 'prompt' | 'tools'>;

export interface ToolCall {
  id: string;
  name: string;
  /** The arguments as they were written, which may not be JSON. */
  input: string;
}

export interface Reply {
  text: string;
  reasoning: string;
  calls: ToolCall[];
  /** Whether it ended at the model's output size. */
  isCut?: boolean;
  inputTokens?: number;
  outputTokens?: number;
}

export interface ReplyListeners {
  /** Gets all of the present attempt's reply so far. */
  onText?(reply: Reply): void;
  onRetry?(attempt: number, error: ErrorData): void;
}

function openAi({ provider: { baseUrl }, key }: Endpoint): OpenAICompatibleProvider {
  // OpenAI's newer models refuse the parameter that every other server expects.
  const isOpenAi = new URL(baseUrl).hostname === 'api.openai.com';
  return createOpenAICompatible({
    name: 'provider',
    baseURL: baseUrl,
    apiKey: key,
    includeUsage: true,
    transformRequestBody: ({ max_tokens: most, ...body }: Record<string, unknown>) => ({
      ...body,
      [isOpenAi ? 'max_completion_tokens' : 'max_tokens']: most,
    }),
  });
}

function languageModel(endpoint: ModelEndpoint): LanguageModel {
  const { provider, key, model } = endpoint;
  return provider.kind === 'anthropic'
    ? createAnthropic({ baseURL: provider.baseUrl, apiKey: key ?? '' }).languageModel(model.id)
    : openAi(endpoint).chatModel(model.id);
}

async function streamOnce(
  endpoint: ModelEndpoint,
  request: ModelRequest,
  signal: AbortSignal,
  listeners: ReplyListeners,
): Promise<Reply> {
  const { timeoutSeconds } = endpoint.retry;
  const ending = new AbortController();
  const silence = setTimeout(() => ending.abort(new Error(`silent for ${timeoutSeconds} s`)), timeoutSeconds * 1000);
  const reply: Reply = { text: '', reasoning: '', calls: [] };
  try {
    const abortSignal = AbortSignal.any([signal, ending.signal]);
    const maxOutputTokens = endpoint.model.outputTokens;
    const { stream } = await languageModel(endpoint).doStream({ ...request, maxOutputTokens, abortSignal });
    for await (const part of stream) {
      silence.refresh();
      if (part.type === 'error') throw part.error;
      if (part.type === 'tool-call') reply.calls.push({ id: part.toolCallId, name: part.toolName, input: part.input });
      if (part.type === 'text-delta' || part.type === 'reasoning-delta') {
        reply[part.type === 'text-delta' ? 'text' : 'reasoning'] += part.delta;
        listeners.onText?.(reply);
      }
      // The SDK also finishes a stream that merely ended, but then the provider has given no reason.
      if (part.type === 'finish' && part.finishReason.raw !== undefined) {
        const { usage, finishReason } = part;
        const counts = { inputTokens: usage.inputTokens.total, outputTokens: usage.outputTokens.total };
        return { ...reply, ...counts, isCut: finishReason.unified === 'length' };
      }
    }
    throw new Error('the reply broke off');
  } finally {
    clearTimeout(silence);
    ending.abort();
  }
}

/** Each attempt starts from nothing, and calls come only with a whole reply, so a break doubles neither. */
export const streamReply = (
  endpoint: ModelEndpoint,
  request: ModelRequest,
  signal: AbortSignal,
  listeners: ReplyListeners = {},
): Promise<Reply> =>
  withRetry(
    endpoint,
    signal,
    () => streamOnce(endpoint, request, signal, listeners),
    (attempt, error) => listeners.onRetry?.(attempt, error),
  );

export async function complete(endpoint: ModelEndpoint, text: string, signal: AbortSignal): Promise<string> {
  return (await streamReply(endpoint, { prompt: [{ role: 'user', content: [{ type: 'text', text }] }] }, signal)).text;
}

const limited = ({ retry }: Endpoint, signal: AbortSignal): AbortSignal =>
  AbortSignal.any([signal, AbortSignal.timeout(retry.timeoutSeconds * 1000)]);

export function embed(endpoint: Endpoint, modelId: string, values: string[], signal: AbortSignal): Promise<number[][]> {
  const model = openAi(endpoint).embeddingModel(modelId);
  return withRetry(endpoint, signal, async () => {
    return (await embedMany({ model, values, maxRetries: 0, abortSignal: limited(endpoint, signal) })).embeddings;
  });
}

const size = z.number().nullish().catch(null);
const listSchema = z.object({
  data: z.array(
    z.object({ id: z.string(), context_length: size, max_input_tokens: size, max_model_len: size, max_tokens: size }),
  ),
});

/** With their sizes, where the provider tells them. */
export function listModels(endpoint: Endpoint, signal: AbortSignal): Promise<ModelSettings[]> {
  const { provider, key } = endpoint;
  const isAnthropic = provider.kind === 'anthropic';
  const url = `${provider.baseUrl.replace(/\/+$/, '')}/models${isAnthropic ? '?limit=1000' : ''}`;
  const bearer: Record<string, string> = key ? { authorization: `Bearer ${key}` } : {};
  const headers = isAnthropic ? { 'x-api-key': key ?? '', 'anthropic-version': '2023-06-01' } : bearer;
  return withRetry(endpoint, signal, async () => {
    const response = await fetch(url, { headers, redirect: 'error', signal: limited(endpoint, signal) });
    const { status, statusText: message } = response;
    const body: unknown = await response.json().catch(() => undefined);
    if (!response.ok) throw new APICallError({ message, url, requestBodyValues: {}, statusCode: status });
    const list = listSchema.safeParse(body).data;
    if (!list) throw new RockpoolError('agent-provider-failed', { provider: provider.name, status, reason: url });
    return list.data
      .flatMap((model) => {
        const contextTokens = model.context_length ?? model.max_input_tokens ?? model.max_model_len ?? undefined;
        const outputTokens = model.max_tokens ? Math.min(model.max_tokens, 16_000) : undefined;
        const sized = modelSchema.safeParse({ id: model.id, contextTokens, outputTokens });
        return sized.data ?? modelSchema.safeParse({ id: model.id }).data ?? [];
      })
      .sort((a, b) => a.id.localeCompare(b.id));
  });
}
