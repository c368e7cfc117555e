import { RockpoolError } from '../errors.ts';

/** Why a tool did not do as it was asked. A model reads this, so it is in English. */
export const refusal = (reason: string): RockpoolError => new RockpoolError('agent-refused', { reason });

export const noSuchNote = (title: string): RockpoolError =>
  refusal(`There is no note titled ${JSON.stringify(title)}. Titles are exact; wiki-search finds them.`);
