import { z } from 'zod';
import type { ErrorData } from '../domain/errors.ts';
import { takes } from '../ipc/contract.ts';
import { idSchema, pathSchema } from './workspaces.ts';

export const importSchema = z.object({ source: pathSchema, folder: pathSchema, password: z.string().optional() });
export type ImportOptions = z.infer<typeof importSchema>;

export const exportSchema = z.object({
  file: pathSchema,
  /** Whether a file that is already there may be replaced. */
  replace: z.boolean(),
  compress: z.boolean(),
  password: z.string().min(1).optional(),
  externalCore: z.boolean(),
  externalImages: z.boolean(),
  subWikis: z.boolean(),
});
export type ExportOptions = z.infer<typeof exportSchema>;

export const publishSchema = z.object({
  folder: pathSchema,
  filter: z.string().trim().min(1),
  baseUrl: z.string().optional(),
  interactive: z.boolean(),
});
export type PublishOptions = z.infer<typeof publishSchema>;

export const buildSchema = z.object({
  targets: z.array(z.string()),
  /** By the id of a prompt. One without an answer takes its default. */
  answers: z.record(z.string(), z.string()),
  /** In place of the wiki's `output` folder. */
  output: pathSchema.optional(),
});
export type BuildOptions = z.infer<typeof buildSchema>;

export interface Prompt {
  id: string;
  prompt: string;
  default: string;
}

export interface BuildTarget {
  name: string;
  /** Also those of the targets that it calls. */
  prompts: Prompt[];
}

export interface Finding {
  /** The note, or the path of a file in the site. */
  title: string;
  kind: 'key' | 'path' | 'privateLink';
  /** Of a key, only the first characters. */
  excerpt: string;
}

/** A note that stays out of a site. `detail` is the mark, the other note's title or the file's name that `reason` speaks of. */
export interface KeptOut {
  title: string;
  reason: 'marked' | 'subWiki' | 'draft' | 'conflict' | 'privateCopy' | 'lookalike' | 'damaged';
  detail: string;
}

/** A note or a plugin of the wiki's own that only the interactive copy holds, and what it is there for. */
export interface Support {
  title: string;
  reason: 'code' | 'plugin' | 'style' | 'macros' | 'template' | 'setting' | 'chosen';
}

/** Something that shapes the wiki, or that `plugin` packs, and that the interactive copy goes without. */
export interface LeftOut {
  title: string;
  reason: 'unneeded' | 'packed' | 'secret';
  plugin?: string;
}

/** What a site would make public. */
export interface PublishReport {
  titles: string[];
  /** Notes that the filter did not select, but whose content shows in those that it did. */
  transcluded: { title: string; into: string[]; fields: string[] }[];
  supporting: Support[];
  leftOut: LeftOut[];
  attachments: string[];
  /** How many notes are kept out as private, drafts or a sub-wiki's. */
  withheld: number;
  keptOut: KeptOut[];
  findings: Finding[];
}

export interface ImportResult {
  folder: string;
  notes: number;
}

export interface ExportResult {
  file: string;
  notes: number;
  bytes: number;
  /** The files and folders that must stay beside it. */
  companions: string[];
}

export interface PublishResult {
  folder: string;
  notes: number;
  written: number;
  unchanged: number;
  removed: number;
}

export interface BuildResult {
  folder: string;
  targets: string[];
}

export interface Progress {
  stage: 'reading' | 'rendering' | 'packing' | 'writing' | 'building';
  done: number;
  /** Zero if it is not known. */
  total: number;
}

export type JobNews = { type: 'progress'; progress: Progress } | { type: 'warning'; warning: ErrorData };
export type JobEvent<Result> =
  JobNews | { type: 'review'; reviewId: string; report: PublishReport } | { type: 'done'; result: Result };

/** What the windows can ask of import, export and publishing. Leaving a job's stream cancels the job. */
export const transferContracts = {
  transfer: {
    import$: takes(importSchema).gives<JobEvent<ImportResult & { workspaceId: string }>>(),
    export$: takes(idSchema, exportSchema).gives<JobEvent<ExportResult>>(),
    /** Stops at its `review` event, and writes nothing until that is approved. */
    publish$: takes(idSchema, publishSchema).gives<JobEvent<PublishResult>>(),
    approve: takes(idSchema).gives<void>(),
    /** The options with which a workspace was last published. */
    lastPublish: takes(idSchema).gives<PublishOptions | null>(),
    targets: takes(idSchema).gives<BuildTarget[]>(),
    build$: takes(idSchema, buildSchema).gives<JobEvent<BuildResult>>(),
    /** Shows where a job of this run of the app has put its result. */
    reveal: takes(pathSchema).gives<void>(),
  },
};
export type TransferContracts = typeof transferContracts;
