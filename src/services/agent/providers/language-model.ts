import { RockpoolError, type ErrorData } from '../../../domain/errors.ts';
import { CLIENT_NAME, languageModel, type LanguageModel } from './clients.ts';
import type { ModelEndpoint } from './endpoint.ts';
import { readFailure } from './failure.ts';
import { withRetry } from './with-retry.ts';

export type ModelRequest = Pick<Parameters<LanguageModel['doStream']>[0], 'prompt' | 'tools'>;

export interface ToolCall {
  id: string;
  name: string;
  /** The arguments as they were written, which may not be JSON. */
  input: string;
  /** Gemini refuses a history in which its call lacks this. */
  signature?: string;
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

/** The reasons with which OpenRouter and DeepSeek end a reply that failed on their side. */
const BROKEN_ENDINGS = ['error', 'aborted', 'insufficient_system_resource'];

/** A model that is thinking or queued sends only pings and comments, which the SDK does not pass on. */
function listeningFetch(onBytes: () => void): typeof fetch {
  return async (url, init) => {
    const response = await fetch(url, init);
    const listener = new TransformStream<Uint8Array, Uint8Array>({
      transform: (bytes, controller) => {
        onBytes();
        controller.enqueue(bytes);
      },
    });
    return response.body ? new Response(response.body.pipeThrough(listener), response) : response;
  };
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
    const model = languageModel(
      endpoint,
      listeningFetch(() => silence.refresh()),
    );
    const { stream } = await model.doStream({ ...request, maxOutputTokens, abortSignal });
    for await (const part of stream) {
      if (part.type === 'error') throw part.error;
      if (part.type === 'tool-call') {
        const mark = part.providerMetadata?.[CLIENT_NAME]?.thoughtSignature;
        const signature = typeof mark === 'string' ? mark : undefined;
        reply.calls.push({ id: part.toolCallId, name: part.toolName, input: part.input, signature });
      }
      if (part.type === 'text-delta' || part.type === 'reasoning-delta') {
        reply[part.type === 'text-delta' ? 'text' : 'reasoning'] += part.delta;
        listeners.onText?.(reply);
      }
      // The SDK also finishes a stream that merely ended, but then the provider has given no reason.
      if (part.type === 'finish' && part.finishReason.raw !== undefined) {
        const { usage, finishReason } = part;
        if (BROKEN_ENDINGS.includes(part.finishReason.raw)) throw new Error(`the reply ended with ${finishReason.raw}`);
        if (finishReason.unified === 'content-filter')
          throw new RockpoolError('agent-reply-withheld', { provider: endpoint.provider.name });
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

const withoutReasoning = (prompt: ModelRequest['prompt']): ModelRequest['prompt'] =>
  prompt.map((message) =>
    message.role === 'assistant'
      ? { role: 'assistant', content: message.content.filter(({ type }) => type !== 'reasoning') }
      : message,
  );

/** DeepSeek refuses a history without its reasoning, and Groq one with it. Either names the field. */
async function streamAccepted(
  endpoint: ModelEndpoint,
  request: ModelRequest,
  signal: AbortSignal,
  listeners: ReplyListeners,
): Promise<Reply> {
  try {
    return await streamOnce(endpoint, request, signal, listeners);
  } catch (error) {
    const { status, reason } = readFailure(error);
    if ((status !== 400 && status !== 422) || !reason.includes('reasoning_content')) throw error;
    return streamOnce(endpoint, { ...request, prompt: withoutReasoning(request.prompt) }, signal, listeners);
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
    () => streamAccepted(endpoint, request, signal, listeners),
    (attempt, error) => listeners.onRetry?.(attempt, error),
  );

export async function complete(endpoint: ModelEndpoint, text: string, signal: AbortSignal): Promise<string> {
  return (await streamReply(endpoint, { prompt: [{ role: 'user', content: [{ type: 'text', text }] }] }, signal)).text;
}
