import type { TFunction } from 'i18next';
import type { AgentSettings } from '../../contracts/agent-settings.ts';
import { BUILT_IN_DEFINITIONS, GENERAL, type Definition, type ModelRef } from '../../domain/agent/definitions.ts';
import type { Option } from '../components/form-fields.tsx';

/** The built-in definitions, named in the user's language, and then the user's own. */
export const definitionsOf = ({ definitions }: AgentSettings, t: TFunction): Definition[] => [
  ...BUILT_IN_DEFINITIONS.map((definition) => ({
    ...definition,
    name: definition === GENERAL ? t('agent.definitions.general') : t('agent.definitions.planner'),
  })),
  ...definitions,
];

/** A model as the value of a menu. None is the empty string. */
export const modelKey = (model: ModelRef | null): string =>
  model ? JSON.stringify([model.providerId, model.modelId]) : '';

export function modelOf(key: string): ModelRef | null {
  const [providerId, modelId] = key === '' ? [] : (JSON.parse(key) as string[]);
  return providerId && modelId ? { providerId, modelId } : null;
}

export const modelOptions = ({ providers }: AgentSettings): Option[] =>
  providers.flatMap(({ id: providerId, name, models }) =>
    models.map(({ id }): Option => [
      modelKey({ providerId, modelId: id }),
      providers.length > 1 ? `${id} · ${name}` : id,
    ]),
  );
