import { z } from 'zod';
import type { ErrorData } from '../domain/errors.ts';
import { QUERY_LIMIT } from '../domain/limits.ts';
import { takes } from '../ipc/contract.ts';
import { scopeSchema } from './agent-worker.ts';
import { subWikiSchema } from './notes.ts';

export interface SearchHit {
  title: string;
  /** Plain text around the best match. */
  snippet: string;
  /** 0 if the query is the title, 1 if it is in the title, 2 if in the tags or text, 3 if only near in meaning. */
  tier: number;
}

export const querySchema = z.string().max(QUERY_LIMIT);
const limit = z.number().int().min(1);
const titles = z.array(z.string());

/** A wiki's search index, in its worker. */
export const searchWorkerContracts = {
  search: {
    /** The best hits first. It waits until the index is current. */
    words: takes(querySchema, scopeSchema.extend({ limit })).gives<SearchHit[]>(),
    /** The notes that link to a title. */
    backlinks: takes(z.string(), scopeSchema).gives<string[]>(),
    /** Those of the titles that may leave the app. */
    publicAmong: takes(titles).gives<string[]>(),
    /** Settles when the index is current. */
    catchUp: takes().gives<void>(),
    /** How many notes wait to be indexed. */
    pending: takes().gives<number>(),
  },
};
export type SearchWorkerContracts = typeof searchWorkerContracts;

const wikiOnDiskSchema = z.object({ folder: z.string(), subWikis: z.array(subWikiSchema) });
export type WikiOnDisk = z.infer<typeof wikiOnDiskSchema>;

/** What is embedded of a note. `key` and `hash` name that version of it. */
export interface Passage {
  key: string;
  hash: string;
  text: string;
}

const [folder, model] = [z.string(), z.string()];
const vector = z.array(z.number());

/** Any wiki's index, in the search thread. */
export const searchThreadContracts = {
  index: {
    /** For a wiki that is not running. Gives the problems of its files. */
    refresh: takes(wikiOnDiskSchema).gives<ErrorData[]>(),
    pending: takes(folder).gives<number>(),
    /** The same as the worker's, from the files and the wiki's state folder. */
    publicAmong: takes(wikiOnDiskSchema, folder.nullable(), titles).gives<string[]>(),
    /** Searches the index as it is, private notes too. */
    find: takes(folder, querySchema, limit).gives<SearchHit[]>(),
  },
  vectors: {
    missing: takes(folder, model).gives<{ id: number; title: string }[]>(),
    passages: takes(folder, model, z.array(z.number())).gives<Passage[]>(),
    add: takes(folder, model, z.array(z.object({ key: z.string(), hash: z.string(), vector }))).gives<void>(),
    nearest: takes(folder, model, vector, z.number()).gives<SearchHit[]>(),
  },
};
export type SearchThreadContracts = typeof searchThreadContracts;
