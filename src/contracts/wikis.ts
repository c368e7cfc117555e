import { z } from 'zod';
import type { ErrorData } from '../domain/errors.ts';
import type { Fields } from '../domain/fields.ts';
import { takes } from '../ipc/contract.ts';
import { codeAnswerSchema, type CodeChange } from './code.ts';
import { settlementSchema, type TrashedNote, type WikiHealth } from './notes.ts';
import { idSchema as id } from './workspaces.ts';

export interface WikiStatus {
  phase: 'stopped' | 'starting' | 'running' | 'restarting' | 'failed';
  /** Why the wiki has failed, or why it was last restarted. */
  error: ErrorData | null;
  health: WikiHealth;
  /** Rises when the wiki's views must load afresh. */
  generation: number;
  /** Whether it has run in this generation, so that a view may hold edits. */
  hasRun: boolean;
  /** Whether the worker has been silent for some seconds. It may only be busy. */
  isStuck: boolean;
  isSafeMode: boolean;
}

/** What is wrong with a view. One that is `stuck` may only be busy, and one that was `reloaded` had crashed. */
export type ViewTrouble = { kind: 'stuck'; error?: ErrorData } | { kind: 'reloaded' | 'failed'; error: ErrorData };

/** Why closing a view may lose something: it holds edits that are not saved, or it does not answer. */
export type CloseRisk = 'unsaved' | 'silent';

/** Without `isSafeMode`, the wiki stays in the mode that it is in. */
const reloadSchema = z.object({ isSafeMode: z.boolean().optional(), acceptsLoss: z.boolean() });

export const CAPTURE_LIMIT = 1_000_000;

export const wikiContracts = {
  wikis: {
    statuses$: takes().gives<Record<string, WikiStatus>>(),
    start: takes(id).gives<void>(),
    /** Gives the risk, if that has kept it from reloading. */
    reload: takes(id, reloadSchema).gives<CloseRisk | null>(),
    /** Watches the view that a window has of a wiki. */
    viewTrouble$: takes(id, z.string()).gives<ViewTrouble | null>(),
    note: takes(id, z.string().min(1)).gives<Fields | null>(),
    retryUnsaved: takes(id).gives<void>(),
    settle: takes(id, settlementSchema).gives<void>(),
    /** Takes the fingerprint of some code that waits. */
    codeChanges: takes(id, z.string()).gives<CodeChange[]>(),
    answerCode: takes(id, codeAnswerSchema).gives<void>(),
    trash: takes(id).gives<TrashedNote[]>(),
    /** Gives the title that the note came back under. */
    restore: takes(id, z.number()).gives<string>(),
    /** What was typed into quick capture and put away unsaved. */
    captureDraft: takes().gives<string>(),
    setCaptureDraft: takes(z.string().max(CAPTURE_LIMIT)).gives<void>(),
    /** Makes a note of some text, and gives its title. */
    capture: takes(id, z.string().trim().min(1).max(CAPTURE_LIMIT)).gives<string>(),
  },
};
export type WikiContracts = typeof wikiContracts;
