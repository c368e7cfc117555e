import type { ErrorData } from '../domain/errors.ts';
import { takes } from '../ipc/contract.ts';
import { querySchema, type SearchHit } from './search-worker.ts';

export interface WorkspaceHit extends SearchHit {
  workspaceId: string;
}

export interface SearchResults {
  hits: WorkspaceHit[];
  /** Null once every index is known to be current. Until then, how many notes are known to be waiting. */
  pending: number | null;
}

export interface EmbeddingProgress {
  /** How many notes have no embedding yet. */
  waiting: number;
  error: ErrorData | null;
}

export const searchContracts = {
  search: {
    /** Every workspace's hits: at once from the indexes as they are, and again whenever more is known. */
    notes$: takes(querySchema).gives<SearchResults>(),
    embedding$: takes().gives<EmbeddingProgress>(),
  },
};
