import { z } from 'zod';
import type { Fields } from '../domain/fields.ts';
import { takes } from '../ipc/contract.ts';
import { codeWorkerContracts } from './code.ts';
import { gitWorkerContracts } from './git-worker.ts';
import { agentWorkerContracts } from './agent-worker.ts';
import {
  editSchema,
  fieldsSchema,
  settlementSchema,
  subWikiSchema,
  type ChangeBatch,
  type EditResult,
  type LoadProgress,
  type SubWiki,
  type TrashedNote,
  type WholeWiki,
  type WikiHealth,
} from './notes.ts';
import { searchWorkerContracts } from './search-worker.ts';

export interface WorkerOptions {
  folder: string;
  subWikis: SubWiki[];
  /** Where compiled plugins, the snapshot and the search index are cached. */
  cacheFolder: string;
  /** The wiki's own part of the data folder. Without one the wiki is read once, and neither watched nor written. */
  stateFolder: string | null;
  /** For a wiki that is opened beside the app: the app's state folder for it, which is only read. */
  appStateFolder?: string;
  /** Absent if the folder is opened by a command, and not as a workspace. */
  workspace?: { id: string; name: string; readOnly: boolean; isTrusted: boolean; excludedPlugins: string[] };
  /** None of the wiki's own plugins, modules and start-up actions run. */
  isSafeMode?: boolean;
}

/** What a view starts with. */
export interface ViewBoot extends WholeWiki {
  /** Content hashes of the compiled core and plugins, in loading order. */
  packs: string[];
  /** Set in safe mode: the only ones of `packs` that may run, and the notes that would have been open. */
  safeMode?: { packs: string[]; story: string[] };
  viewState: Fields[];
}

/** HTML that a wiki asks to have in its page, through the `$:/tags/RawMarkup` family of tags. */
export interface RawMarkup {
  head: string;
  top: string;
  bottom: string;
}

export interface Revised {
  fields: Fields;
  revision: number;
}

export const viewStateSchema = z.array(z.object({ title: z.string(), fields: fieldsSchema.nullable() }));

const title = z.string().min(1);
/** Names who made an edit, so that it is not announced back to them. */
const origin = z.string();

export const workerContracts = {
  ...searchWorkerContracts,
  ...gitWorkerContracts,
  ...codeWorkerContracts,
  ...agentWorkerContracts,
  life: {
    /** Settles once the wiki's configuration has been read. */
    opened: takes().gives<void>(),
    /** Settles once every note is loaded, and the wiki can be edited. */
    ready: takes().gives<void>(),
    ping: takes().gives<void>(),
    health$: takes().gives<WikiHealth>(),
    /** Finishes the edits under way, and tries the held ones once more. */
    close: takes().gives<void>(),
  },
  view: {
    rawMarkup: takes().gives<RawMarkup>(),
    boot: takes().gives<ViewBoot>(),
    /** The `packs` of `boot`, ahead of its answer. */
    packs: takes().gives<string[]>(),
    pack: takes(z.string()).gives<Uint8Array<ArrayBuffer> | null>(),
    /** Null unless many files are being read. */
    progress$: takes().gives<LoadProgress | null>(),
    /** The segments that `boot` is likely to name, ahead of its answer. */
    segments$: takes().gives<string>(),
    /** As bytes, which the main process can pass on without looking at them. */
    segment: takes(z.string()).gives<Uint8Array<ArrayBuffer> | null>(),
    /** The notes that changed after this sequence, as they are now. Null if it is not one of this run of the worker. */
    changesSince: takes(z.number()).gives<ChangeBatch | null>(),
    saveState: takes(viewStateSchema).gives<void>(),
  },
  notes: {
    /** Starts with an empty batch, once the subscription stands. */
    changes$: takes(origin).gives<ChangeBatch>(),
    apply: takes(z.array(editSchema), origin).gives<EditResult[]>(),
    get: takes(title).gives<Fields | null>(),
    getOrShadow: takes(title).gives<Fields | null>(),
    filter: takes(z.string()).gives<string[]>(),
    filterNotes: takes(z.string()).gives<Fields[]>(),
    /** The filter's results as the folder alone gives them, without the built-in plugins. */
    query: takes(z.string(), z.object({ withFields: z.boolean() })).gives<Fields[]>(),
    render: takes(title, z.enum(['html', 'text'])).gives<string>(),
    /** Wikitext as HTML. */
    renderText: takes(z.string()).gives<string>(),
  },
  recovery: {
    retryUnsaved: takes().gives<void>(),
    settle: takes(settlementSchema).gives<void>(),
    trash: takes().gives<TrashedNote[]>(),
    /** Gives the title that the note came back under. */
    restore: takes(z.number()).gives<string>(),
  },
  folders: {
    /** With `moveNotes`, notes that the rules now claim move into their sub-wiki. Gives how many moved. */
    setSubWikis: takes(z.array(subWikiSchema), z.object({ moveNotes: z.boolean() })).gives<number>(),
    /** The folders that `files/` stands for, in the order to look in them. The last takes uploads. */
    attachmentFolders: takes().gives<string[]>(),
  },
  web: {
    version: takes().gives<string>(),
    /** Null if the wiki does not allow that filter from outside. */
    list: takes(z.string(), z.array(z.string())).gives<Revised[] | null>(),
    get: takes(title).gives<Revised | null>(),
    /** `ifMatch` lists the revisions that may be replaced; `*` is any. Fails with `note-changed` on another. */
    put: takes(title, fieldsSchema.nullable(), z.array(z.string()).nullable()).gives<
      EditResult & { revision: number }
    >(),
  },
};
export type WorkerContracts = typeof workerContracts;
