import { z } from 'zod';
import { hasCode, RockpoolError } from '../../../domain/errors.ts';
import { openAi } from './clients.ts';
import type { Endpoint } from './endpoint.ts';
import { timeLimited, withRetry } from './with-retry.ts';

/** A text that is still too large at this length is not the cause. */
const SHORTEST_TEXT = 100;

const placesSchema = z.object({ data: z.array(z.object({ index: z.number().nullish() })) });

function embedAtOnce(endpoint: Endpoint, modelId: string, values: string[], signal: AbortSignal): Promise<number[][]> {
  const model = openAi(endpoint).embeddingModel(modelId);
  return withRetry(endpoint, signal, async () => {
    const { embeddings, response } = await model.doEmbed({ values, abortSignal: timeLimited(endpoint, signal) });
    if (embeddings.length !== values.length) throw new Error(`${embeddings.length} of ${values.length} vectors came`);
    // Each vector says which text it is for, and the SDK does not look.
    const places = placesSchema.safeParse(response?.body).data?.data;
    return embeddings
      .map((vector, at) => ({ vector, place: places?.[at]?.index ?? at }))
      .sort((a, b) => a.place - b.place)
      .map(({ vector }) => vector);
  });
}

/**
 * One vector for each text, in order. Servers do not say beforehand how many texts they take or how long each may be,
 * so a batch that is refused is halved, and so is a single text that is too large.
 */
export async function embed(
  endpoint: Endpoint,
  modelId: string,
  values: string[],
  signal: AbortSignal,
): Promise<number[][]> {
  try {
    return await embedAtOnce(endpoint, modelId, values, signal);
  } catch (error) {
    const again = (part: string[]): Promise<number[][]> => embed(endpoint, modelId, part, signal);
    const isTooLarge = hasCode(error, 'agent-request-too-large');
    const isInvalid = error instanceof RockpoolError && [400, 422].includes(Number(error.details.status));
    const [text = ''] = values;
    const half = Math.ceil(values.length / 2);
    if (values.length > 1 && (isTooLarge || isInvalid))
      return [...(await again(values.slice(0, half))), ...(await again(values.slice(half)))];
    if (isTooLarge && text.length > SHORTEST_TEXT) return again([text.slice(0, text.length / 2).toWellFormed()]);
    throw error;
  }
}
