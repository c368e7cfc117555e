import { z } from 'zod';
import { takes } from '../ipc/contract.ts';

export const QUERY_LIMIT = 1000;

export interface SearchHit {
  title: string;
  /** Plain text around the best match. */
  snippet: string;
}

const scope = z.object({ includeSubWikis: z.boolean() });

/** A wiki's search index, in its worker. */
export const searchWorkerContracts = {
  search: {
    /** The best hits first. */
    words: takes(z.string().max(QUERY_LIMIT), scope.extend({ limit: z.number().int().min(1) })).gives<SearchHit[]>(),
    /** The notes that link to a title. */
    backlinks: takes(z.string(), scope).gives<string[]>(),
  },
};
export type SearchWorkerContracts = typeof searchWorkerContracts;
