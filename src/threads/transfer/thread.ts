// The entry of the thread that runs one import, export, publication or build. Each loads only its own code.
import { workerData, type MessagePort } from 'node:worker_threads';
import { Subject } from 'rxjs';
import type { JobNews, PublishResult } from '../../contracts/transfer.ts';
import { jobContracts } from '../../contracts/transfer-worker.ts';
import { emitterPortChannel } from '../../ipc/channel.ts';
import { serve } from '../../ipc/dispatcher.ts';
import { outliveModules } from '../../wiki-files/kernel/module-faults.ts';
import { createReporter } from './reporter.ts';

const news$ = new Subject<JobNews>();
const reporter = createReporter((news) => news$.next(news));
let writePlanned: (() => PublishResult) | undefined;

outliveModules();

serve(
  emitterPortChannel((workerData as { port: MessagePort }).port),
  jobContracts,
  {
    job: {
      news$: () => news$,
      import: async (options, staging) =>
        (await import('./import/import-wiki.ts')).importWiki(options, staging, reporter),
      export: async (source, options, staging) =>
        (await import('./export/export-wiki.ts')).exportWiki(source, options, staging, reporter),
      planSite: async (source, options) => {
        const { report, write } = await (await import('./publish/plan-site.ts')).planSite(source, options, reporter);
        writePlanned = write;
        return report;
      },
      writeSite: () => {
        if (!writePlanned) throw new Error('No site has been planned.');
        return writePlanned();
      },
      build: async (source, options, workingFolder) =>
        (await import('./build/run-targets.ts')).runTargets(source, options, workingFolder, reporter),
      markdown: async (source, title) =>
        (await import('./publish/note-markdown.ts')).noteMarkdown(source, title, reporter),
    },
  },
  { onUnexpected: (error, method) => console.error(`${method} failed:`, error) },
);
