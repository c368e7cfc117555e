import type { AgentSettings, ModelSettings, Provider, RetrySettings } from '../../../contracts/agent-settings.ts';
import type { ModelRef } from '../../../domain/agent/definitions.ts';
import { RockpoolError } from '../../../domain/errors.ts';

/** A provider, with all that it takes to call it. */
export interface Endpoint {
  provider: Provider;
  key: string | undefined;
  retry: RetrySettings;
}

export interface ModelEndpoint extends Endpoint {
  model: ModelSettings;
}

export interface SettingsSource {
  readonly values: AgentSettings;
  secret(id: string): Promise<string | undefined>;
}

/** A model that has been removed is an error: another provider must not get the notes in its place. */
export async function findModel(settings: SettingsSource, wanted: ModelRef | null): Promise<ModelEndpoint> {
  const { providers, defaultModel, retry } = settings.values;
  const ref = wanted ?? defaultModel;
  const provider = providers.find(({ id }) => id === ref?.providerId);
  const model = provider?.models.find(({ id }) => id === ref?.modelId);
  if (!provider || !model) throw new RockpoolError('agent-no-model');
  return { provider, model, retry, key: await settings.secret(provider.id) };
}
