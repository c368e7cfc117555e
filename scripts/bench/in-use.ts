// What is measured in a wiki that is open, apart from the user's actions.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { APP_SCHEME } from '../../src/domain/link-kinds.ts';
import { PORT_REQUEST } from '../../src/ipc/messages.ts';
import type { App } from './app.ts';
import type { Contender } from './contenders.ts';
import { makeQueries } from './make-wiki.ts';
import { median, percentile } from './results.ts';
import { borrow, startAfresh } from './starts.ts';
import { settle, timeBacklinks, timeFilter, timePalette, timeSave, whenShown, type Fields } from './use-probe.ts';
import { prepareWiki, type Wiki } from './wikis.ts';

export const RECENT_FILTER = '[!is[system]!sort[modified]limit[20]]';
const SEARCH_FILTER = '[!is[system]search<subject>]';
const TIMES = { edits: 11, recent: 5, search: 10, palette: 200 };
/** The collector tidies up for a while after a load. */
const TIDYING_MS = 40_000;
const IDLE_MS = 15_000;

let version = 0;
const nextVersion = (): Fields => ({
  title: 'Benchmark note',
  text: `Version ${++version}`,
  modified: new Date().toISOString().replace(/\D/g, ''),
});

async function filterTime(app: App, filter: string, subjects: string[]): Promise<number> {
  const times = [];
  for (const subject of subjects) {
    times.push(await app.inPage(timeFilter, nextVersion(), filter, subject));
    await app.inPage(settle, 50);
  }
  return median(times);
}

async function paletteTime(app: App): Promise<number> {
  const window = await app.inMain(
    ({ webContents }, scheme) => webContents.getAllWebContents().find((page) => page.getURL().startsWith(scheme))?.id,
    APP_SCHEME,
  );
  // The first query waits for the index.
  const times = await app.inPageWithId(window ?? 0, timePalette, PORT_REQUEST, ['', ...makeQueries(TIMES.palette)]);
  return percentile(times.slice(1), 0.95);
}

/** Edits a note from outside and saves one in the page, in turns. */
async function editTimes(app: App, { folder }: Wiki): Promise<{ outsideEdit: number; save: number }> {
  const home = join(folder, 'tiddlers', 'Home.tid');
  // A command that was interrupted has left its last edit.
  const original = readFileSync(home, 'utf8').replace(/ Edit \d+\.$/, '');
  const [outside, saves]: [number[], number[]] = [[], []];
  try {
    for (let edit = 0; edit < TIMES.edits; edit++) {
      const shown = app.inPage(whenShown, `Edit ${edit}.`);
      await sleep(200 + 7 * edit);
      const start = Date.now();
      writeFileSync(home, `${original} Edit ${edit}.`);
      outside.push((await shown) - start);
      await sleep(200);
      saves.push(await app.inPage(timeSave, nextVersion()));
    }
  } finally {
    writeFileSync(home, original);
  }
  return { outsideEdit: median(outside), save: median(saves) };
}

export const measureInUse = (contender: Contender, wiki: Wiki): Promise<Record<string, number>> =>
  borrow(contender, wiki, async (app) => ({
    recentFilter: await filterTime(app, RECENT_FILTER, Array<string>(TIMES.recent).fill('')),
    searchOperator: await filterTime(app, SEARCH_FILTER, makeQueries(TIMES.search)),
    palette: await paletteTime(app),
    ...(await editTimes(app, wiki)),
    backlinks: await app.inPage(timeBacklinks),
  }));

/** The share of one core that the main process and all processes use with three wikis open, in percent. */
export async function measureIdle(contender: Contender): Promise<Record<string, number>> {
  const others = [await prepareWiki('10000'), await prepareWiki('tw5.com')];
  const app = await startAfresh(contender, await prepareWiki('1000'));
  for (const { folder } of others) await app.openAnother(folder);
  const used = async (): Promise<{ main: number; all: number }> => {
    const { user, system } = await app.inMain(() => process.cpuUsage());
    return { main: (user + system) / 1000, all: app.processes.processorMs() };
  };
  await sleep(TIDYING_MS);
  const before = await used();
  await sleep(IDLE_MS);
  const after = await used();
  await app.quit();
  const share = (which: 'main' | 'all'): number => (100 * (after[which] - before[which])) / IDLE_MS;
  return { main: share('main'), all: share('all') };
}
