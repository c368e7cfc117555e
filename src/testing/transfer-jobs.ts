import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SubWiki } from '../contracts/notes.ts';
import type { ExportOptions, PublishOptions, PublishReport, PublishResult } from '../contracts/transfer.ts';
import type { JobSource } from '../contracts/transfer-worker.ts';
import type { ErrorData } from '../domain/errors.ts';
import type { Fields } from '../domain/fields.ts';
import type { JobContext } from '../services/transfer/job-thread.ts';
import { exportWiki, importWiki, publishSite } from '../services/transfer/jobs.ts';
import { putWiki } from './files.ts';
import { tempFolder } from './temp-folder.ts';
import { testPlaces } from './test-app.ts';
import { stockNotes } from './wiki-stock.ts';

/** A temporary folder with a wiki in it, and the real jobs to run on it. Paths count from that folder. */
export class JobFolder {
  readonly root = tempFolder();
  readonly warnings: ErrorData[] = [];
  readonly controller = new AbortController();
  readonly context: JobContext = {
    places: testPlaces(tempFolder()),
    signal: this.controller.signal,
    log: () => undefined,
    onNews: (news) => void (news.type === 'warning' && this.warnings.push(news.warning)),
  };
  subWikis: SubWiki[] = [];

  get source(): JobSource {
    return { folder: this.path('wiki'), subWikis: this.subWikis, cacheFolder: this.context.places.cache };
  }

  path(name: string): string {
    return join(this.root, name);
  }

  read(name: string): string {
    return readFileSync(this.path(name), 'utf8');
  }

  putNotes(notes: Fields[], files: Record<string, string | Buffer> = {}): this {
    putWiki(this.path('wiki'), { 'tiddlers/notes.json': JSON.stringify(notes), ...files });
    return this;
  }

  export(name: string, options: Partial<ExportOptions> = {}): ReturnType<typeof exportWiki> {
    const plain = { replace: false, compress: false, externalCore: false, externalImages: false, subWikis: false };
    return exportWiki(this.context, this.source, { ...plain, file: this.path(name), ...options });
  }

  /** Gives the new wiki's notes as stock TiddlyWiki reads them. */
  async import(source: string, password?: string, folder = 'imported'): Promise<Record<string, Fields>> {
    await importWiki(this.context, { source: this.path(source), folder: this.path(folder), password });
    return Object.fromEntries(stockNotes(this.path(`${folder}/tiddlers`)));
  }

  async publish(options: Partial<PublishOptions> = {}): Promise<Partial<PublishResult> & { report?: PublishReport }> {
    let report: PublishReport | undefined;
    const all = { folder: this.path('site'), filter: '[!is[system]]', interactive: false, ...options };
    const result = await publishSite(this.context, this.source, all, (given) => Promise.resolve(!!(report = given)));
    return { ...result, report };
  }
}
