import { createAnthropic } from '@ai-sdk/anthropic';
import { createOpenAICompatible, type OpenAICompatibleProvider } from '@ai-sdk/openai-compatible';
import type { Endpoint, ModelEndpoint } from './endpoint.ts';

export type LanguageModel = ReturnType<OpenAICompatibleProvider['chatModel']>;

/** The SDK files what an OpenAI-compatible server adds to a reply under this name. */
export const CLIENT_NAME = 'provider';

export function openAi({ provider: { baseUrl }, key }: Endpoint, send?: typeof fetch): OpenAICompatibleProvider {
  // OpenAI's newer models refuse the parameter that every other server expects.
  const isOpenAi = new URL(baseUrl).hostname === 'api.openai.com';
  return createOpenAICompatible({
    name: CLIENT_NAME,
    baseURL: baseUrl,
    apiKey: key,
    fetch: send,
    includeUsage: true,
    transformRequestBody: ({ max_tokens: most, ...body }: Record<string, unknown>) => ({
      ...body,
      [isOpenAi ? 'max_completion_tokens' : 'max_tokens']: most,
    }),
  });
}

export function languageModel(endpoint: ModelEndpoint, send: typeof fetch): LanguageModel {
  const { provider, key, model } = endpoint;
  return provider.kind === 'anthropic'
    ? createAnthropic({ baseURL: provider.baseUrl, apiKey: key ?? '', fetch: send }).languageModel(model.id)
    : openAi(endpoint, send).chatModel(model.id);
}
