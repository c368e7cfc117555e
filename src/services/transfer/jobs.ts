// The jobs as the command line and the windows both run them. Their paths are absolute.
import { readdirSync } from 'node:fs';
import { mkdir, rename, rmdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type {
  BuildOptions,
  BuildResult,
  BuildTarget,
  ExportOptions,
  ExportResult,
  ImportOptions,
  ImportResult,
  PublishOptions,
  PublishReport,
  PublishResult,
} from '../../contracts/transfer.ts';
import type { JobSource } from '../../contracts/transfer-worker.ts';
import { causeOf, RockpoolError } from '../../domain/errors.ts';
import { parseBaseUrl } from '../../domain/transfer.ts';
import { mergeTargets, promptsOf, tokensOf } from '../../domain/transfer-targets.ts';
import { isInside, realPath, statIfPresent } from '../../storage/paths.ts';
import { readBuilds } from '../../storage/wiki-info.ts';
import { inJobThread, type JobContext } from './job-thread.ts';
import { moveContents, withStaging } from './staging.ts';

function refuseExisting(folder: string): void {
  let isTaken: boolean;
  try {
    const stats = statIfPresent(folder);
    isTaken = stats !== undefined && (!stats.isDirectory() || readdirSync(folder).length > 0);
  } catch (error) {
    throw new RockpoolError('folder-unreadable', { path: folder, cause: causeOf(error) });
  }
  if (isTaken) throw new RockpoolError('folder-not-empty', { path: folder });
}

/** The new wiki appears whole or not at all. */
export async function importWiki(context: JobContext, options: ImportOptions): Promise<ImportResult> {
  const folder = realPath(options.folder);
  refuseExisting(folder);
  const source = realPath(options.source);
  if (isInside(source, folder)) throw new RockpoolError('output-in-source', { path: folder, source });
  return withStaging(folder, async (staging) => {
    const made = join(staging, 'wiki');
    const notes = await inJobThread(context, (job) => job.import(options, made));
    if (context.signal.aborted) throw new RockpoolError('cancelled');
    refuseExisting(folder);
    await mkdir(dirname(folder), { recursive: true });
    if (statIfPresent(folder)) await rmdir(folder);
    await rename(made, folder);
    return { folder, notes };
  });
}

export async function exportWiki(
  context: JobContext,
  source: JobSource,
  options: ExportOptions,
): Promise<ExportResult> {
  const { file } = options;
  if (!/\.html?$/i.test(file)) throw new RockpoolError('export-name', { path: file });
  return withStaging(file, async (staging) => {
    if (!options.replace && statIfPresent(file)) throw new RockpoolError('export-exists', { path: file });
    const result = await inJobThread(context, (job) => job.export(source, options, staging));
    if (context.signal.aborted) throw new RockpoolError('cancelled');
    await moveContents(staging, dirname(file), basename(file));
    return result;
  });
}

/** Writes nothing unless `review` agrees, and then gives null. */
export async function publishSite(
  context: JobContext,
  source: JobSource,
  options: PublishOptions,
  review: (report: PublishReport) => Promise<boolean>,
): Promise<PublishResult | null> {
  const baseUrl = options.baseUrl ? parseBaseUrl(options.baseUrl) : undefined;
  if (options.baseUrl && !baseUrl) throw new RockpoolError('publish-base-url', { url: options.baseUrl });
  return inJobThread(context, async (job) => {
    const report = await job.planSite(source, { ...options, baseUrl });
    return (await review(report)) ? job.writeSite() : null;
  });
}

/** Reads only tiddlywiki.info files, and runs nothing. */
export function listTargets(folder: string): BuildTarget[] {
  const targets = mergeTargets(readBuilds(folder));
  return [...targets.keys()].map((name) => {
    try {
      return { name, prompts: promptsOf(tokensOf(targets, name)) };
    } catch {
      // Running the target says what is wrong with it.
      return { name, prompts: [] };
    }
  });
}

export function buildTargets(
  context: JobContext,
  source: JobSource,
  options: BuildOptions,
  workingFolder: string,
): Promise<BuildResult> {
  return inJobThread(context, (job) => job.build(source, options, workingFolder));
}

export function renderMarkdown(context: JobContext, source: JobSource, title: string): Promise<string> {
  return inJobThread(context, (job) => job.markdown(source, title));
}
