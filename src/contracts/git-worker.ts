import { z } from 'zod';
import { takes } from '../ipc/contract.ts';
import { fieldsSchema } from './notes.ts';

/** What git sync can ask of a wiki's worker. */
export const gitWorkerContracts = {
  git: {
    /** Fires when notes other than drafts have changed. */
    touched$: takes().gives<null>(),
    /** Settles when the saves under way are on disk. */
    settle: takes().gives<void>(),
    fileOf: takes(z.string()).gives<{ path: string; home: string } | null>(),
    /** Saves a note over its present version. It stays in, or returns to, the sub-wiki in the given folder. */
    restore: takes(fieldsSchema, z.string().nullable()).gives<void>(),
  },
};
export type GitWorkerContracts = typeof gitWorkerContracts;
