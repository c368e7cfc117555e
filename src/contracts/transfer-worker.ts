import { z } from 'zod';
import { takes } from '../ipc/contract.ts';
import {
  buildSchema,
  exportSchema,
  importSchema,
  publishSchema,
  type BuildResult,
  type ExportResult,
  type JobNews,
  type PublishReport,
  type PublishResult,
} from './transfer.ts';
import type { WorkerOptions } from './worker.ts';

/** The wiki that a job reads. Without a state folder, nothing can be written to it. */
export type JobSource = Omit<WorkerOptions, 'stateFolder'>;

const source = z.custom<JobSource>();
const staging = z.string();

/** What the thread of one job can do. Import and export write into a staging folder, which their caller moves. */
export const jobContracts = {
  job: {
    news$: takes().gives<JobNews>(),
    /** Gives the number of notes. */
    import: takes(importSchema, staging).gives<number>(),
    export: takes(source, exportSchema, staging).gives<ExportResult>(),
    planSite: takes(source, publishSchema).gives<PublishReport>(),
    /** Writes exactly what `planSite` reported. */
    writeSite: takes().gives<PublishResult>(),
    /** The last argument is the folder from which a target's own `--output` counts. */
    build: takes(source, buildSchema, z.string()).gives<BuildResult>(),
    markdown: takes(source, z.string()).gives<string>(),
  },
};
export type JobContracts = typeof jobContracts;
