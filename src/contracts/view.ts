import { z } from 'zod';
import english from '../../localization/en/errors.json' with { type: 'json' };
import type { ErrorCode } from '../domain/errors.ts';
import { takes } from '../ipc/contract.ts';
import { editSchema, type EditResult, type ChangeBatch } from './notes.ts';
import { workerContracts } from './worker.ts';

export const VIEW_STRINGS = [
  'opening',
  'loading',
  'disconnected',
  'failed',
  'conflict',
  'conflictCopy',
  'compare',
] as const;

export interface ViewAppearance {
  theme: 'system' | 'light' | 'dark';
  strings: Record<(typeof VIEW_STRINGS)[number], string>;
}

/** What the app asks of a view. A `flush` is answered with `flushed`. */
export type ViewCommand = { type: 'flush' } | { type: 'open-note'; title: string };

export const logLevelSchema = z.enum(['debug', 'info', 'warn', 'error']);
export type LogLevel = z.infer<typeof logLevelSchema>;

const errorDataSchema = z.object({
  code: z.custom<ErrorCode>((code) => typeof code === 'string' && Object.hasOwn(english.codes, code)),
  details: z.record(z.string(), z.union([z.string().max(2000), z.number()])),
});

const { boot, page, fetch, saveState } = workerContracts.view;

/** All that a wiki view can reach. No method names a workspace: the host binds the connection to one. */
export const viewContracts = {
  wiki: {
    boot,
    page,
    fetch,
    saveState,
    changes$: takes().gives<ChangeBatch>(),
    apply: takes(z.array(editSchema)).gives<EditResult[]>(),
  },
  shell: {
    appearance$: takes().gives<ViewAppearance>(),
    commands$: takes().gives<ViewCommand>(),
    flushed: takes().gives<void>(),
    log: takes(logLevelSchema, z.string()).gives<void>(),
    /** Has the window word an error in the user's language. */
    reportError: takes(errorDataSchema).gives<void>(),
    showConflicts: takes().gives<void>(),
  },
};
export type ViewContracts = typeof viewContracts;
