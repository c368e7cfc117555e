// What is measured in a wiki that is open.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { filter, firstValueFrom } from 'rxjs';
import { connectWindow } from '../../src/testing/connect-window.ts';
import type { RockpoolService } from '../../types/plugin-api.d.ts';
import type { Opened } from './contenders.ts';
import { makeQueries } from './make-wiki.ts';
import { timeFilter, timeSave, whenShown } from './probe.ts';

const EDITS = 21;
const IDLE_MS = 30_000;
const LINKED_FROM_HOME = '[[Home]links[]]';

/** Each query's time until the palette would have its hits from a current index. The first call waits for that index. */
export async function searchTimes(rockpool: Opened, count: number): Promise<number[]> {
  const window = await connectWindow(rockpool.url);
  const times = [];
  for (const query of ['', ...makeQueries(count)]) {
    const start = performance.now();
    await firstValueFrom(window.services.search.notes$(query).pipe(filter(({ pending }) => pending === null)));
    times.push(performance.now() - start);
  }
  window.close();
  return times.slice(1);
}

export async function stockSearchTimes({ frame }: Opened, count: number): Promise<number[]> {
  const times = [];
  for (const query of makeQueries(count)) {
    times.push(await frame.evaluate(timeFilter, ['[!is[system]search<subject>limit[50]]', query] as [string, string]));
  }
  return times;
}

export const stockBacklinksTime = ({ frame }: Opened): Promise<number> =>
  frame.evaluate(timeFilter, [`${LINKED_FROM_HOME} +[backlinks[]]`, ''] as [string, string]);

/** In the worker, where agents and commands run their filters. */
export const backlinksTime = ({ frame }: Opened): Promise<number> =>
  frame.evaluate(async (linked) => {
    const { service } = window as unknown as { service: RockpoolService };
    const { id } = await service.workspace.getActiveWorkspace();
    await service.wiki.wikiOperationInServer('wiki-run-filter', id, [linked]);
    const start = performance.now();
    const titles = await service.wiki.wikiOperationInServer('wiki-run-filter', id, [`${linked} +[backlinks[]]`]);
    return titles.includes('Home') ? performance.now() - start : NaN;
  }, LINKED_FROM_HOME);

/** Edits a note from outside and saves one in the page, in turn. The wiki is left as it was. */
export async function editTimes({ frame }: Opened, folder: string): Promise<{ outside: number[]; save: number[] }> {
  const home = join(folder, 'tiddlers', 'Home.tid');
  const original = readFileSync(home, 'utf8');
  const times = { outside: [] as number[], save: [] as number[] };
  for (let edit = 0; edit < EDITS; edit++) {
    const shown = frame.evaluate(whenShown, `Edit ${edit}.`);
    await sleep(200 + 7 * edit);
    const start = Date.now();
    writeFileSync(home, `${original} Edit ${edit}.`);
    times.outside.push((await shown) - start);
    await sleep(200);
    times.save.push(await frame.evaluate(timeSave, `Save ${edit}`));
  }
  writeFileSync(home, original);
  rmSync(join(folder, 'tiddlers', 'Saved by the benchmark.tid'));
  return times;
}

/** The share of one core that the main process and its workers use, in percent. Linux only. */
export async function idlePercent({ child }: Opened): Promise<number> {
  const hundredths = (): number => {
    const fields = readFileSync(`/proc/${child.pid}/stat`, 'utf8')
      .replace(/^.*\) /, '')
      .split(' ');
    return Number(fields[11]) + Number(fields[12]);
  };
  if (process.platform !== 'linux') return NaN;
  // The collector tidies up for a while after the load.
  await sleep(IDLE_MS);
  const before = hundredths();
  await sleep(IDLE_MS);
  return ((hundredths() - before) * 1000) / IDLE_MS;
}
