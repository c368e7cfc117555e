import { z } from 'zod';
import { COMMAND_IDS, type ShortcutChoices } from '../domain/commands.ts';
import { isErrorCode, type ErrorCode } from '../domain/errors.ts';
import { LARGEST_STORY } from '../domain/limits.ts';
import { takes } from '../ipc/contract.ts';
import { editSchema, type ChangeBatch, type EditResult } from './notes.ts';
import { pageContracts } from './page.ts';
import { logLevelSchema, pluginContracts } from './plugin.ts';
import type { ViewAction } from './windows.ts';
import { workerContracts } from './worker.ts';

export type ViewString =
  | 'opening'
  | 'loading'
  | 'disconnected'
  | 'stranded'
  | 'failed'
  | 'conflict'
  | 'conflictCopy'
  | 'compare'
  | 'copyLink'
  | 'listWorking'
  | 'listShowAll';

/** What a view knows of the app around it. */
export interface ViewSettings {
  workspace: { id: string; name: string; readOnly: boolean };
  theme: 'system' | 'light' | 'dark';
  spellcheck: boolean;
  /** Whether the view is in the mini window, where TiddlyWiki's sidebar starts closed. */
  isSmall: boolean;
  shortcuts: ShortcutChoices;
  /** Those of the view itself, and those that features add. */
  strings: Record<ViewString, string>;
}

/** What the app asks of a view. A `flush` is answered with `flushed`. */
export type ViewCommand = ViewAction | { type: 'flush' } | { type: 'retry-unsaved' };

const errorDataSchema = z.object({
  code: z.custom<ErrorCode>(isErrorCode),
  details: z.record(z.string(), z.union([z.string(), z.number()])),
});

const { boot, packs, progress$, segments$, changesSince, saveState } = workerContracts.view;

/** All that a wiki view can reach. The host binds the connection to one workspace. */
export const viewContracts = {
  ...pluginContracts,
  ...pageContracts,
  wiki: {
    boot,
    packs,
    progress$,
    segments$,
    changesSince,
    ping: workerContracts.life.ping,
    saveState,
    changes$: takes().gives<ChangeBatch>(),
    apply: takes(z.array(editSchema)).gives<EditResult[]>(),
  },
  /** How the app knows that the page is alive. */
  pulse: {
    /** Each is answered with `beat`. */
    pings$: takes().gives<null>(),
    beat: takes(z.object({ hasUnsaved: z.boolean() })).gives<void>(),
    /** The page is about to stand still in a dialog of its own, until its next `beat`. */
    waitsForUser: takes().gives<void>(),
    /** The wiki's module that the starting page is about to run, or null when it has returned. */
    runs: takes(z.string().nullable()).gives<void>(),
    /** TiddlyWiki could not start, for this reason. */
    failed: takes(z.string()).gives<void>(),
  },
  shell: {
    settings$: takes().gives<ViewSettings>(),
    commands$: takes().gives<ViewCommand>(),
    /** What `keepStory` was last given, if this view may show it. */
    lastStory: takes().gives<string | null>(),
    keepStory: takes(z.string().max(LARGEST_STORY).nullable()).gives<void>(),
    /** With false, the view holds an edit that the wiki has refused. */
    flushed: takes(z.boolean()).gives<void>(),
    /** After one of the page's own dialogs, Electron on Windows leaves it without the keyboard. */
    dialogClosed: takes().gives<void>(),
    found: takes(z.object({ count: z.number(), index: z.number() })).gives<void>(),
    log: takes(logLevelSchema, z.string()).gives<void>(),
    /** Has the window word an error in the user's language. */
    reportError: takes(errorDataSchema).gives<void>(),
    /** The view's edits that the wiki fails over, and that are therefore on no disk. */
    reportUnsaved: takes(z.array(z.object({ title: z.string(), error: errorDataSchema }))).gives<void>(),
    /** Runs a command in the view's window. Those that destroy something ask the user first. */
    runCommand: takes(z.enum(COMMAND_IDS), z.string().max(1_000_000).optional()).gives<void>(),
  },
};
export type ViewContracts = typeof viewContracts;
