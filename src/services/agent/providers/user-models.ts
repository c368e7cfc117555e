import type { Models } from '../../models.ts';
import { findModel, type SettingsSource } from './endpoint.ts';

/** The default model and the embedding model of the preferences, for the app's other features. */
export function userModels(settings: SettingsSource): Models {
  return {
    text: () => {
      if (!settings.values.defaultModel) return undefined;
      return {
        complete: async (prompt, signal) =>
          (await import('./language-model.ts')).complete(await findModel(settings, null), prompt, signal),
      };
    },
    embedding: () => {
      const { providers, embeddingModel: chosen, retry } = settings.values;
      const provider = providers.find(({ id }) => id === chosen?.providerId);
      if (!chosen || provider?.kind !== 'openai-compatible') return undefined;
      return {
        id: `${provider.baseUrl} ${chosen.modelId}`,
        embed: async (texts, signal) => {
          const endpoint = { provider, retry, key: await settings.secret(provider.id) };
          return (await import('./embed.ts')).embed(endpoint, chosen.modelId, texts, signal);
        },
      };
    },
  };
}
