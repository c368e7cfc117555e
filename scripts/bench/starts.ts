// Times starts, with a data folder for each contender and wiki that is kept between commands.
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { App } from './app.ts';
import type { Contender } from './contenders.ts';
import { KEPT } from './kept.ts';
import type { Results } from './results.ts';
import type { Wiki } from './wikis.ts';

export const QUIET_MS = 2000;
/** Git's work may begin a while after the rest has ended. */
const QUIET_IN_GIT_MS = 10_000;
/** From this size on, a slow start is run only once. */
const LARGE = 50_000;

export interface StartOptions {
  runs: number;
  /** How many of the starts have no cache. */
  firstOpens: number;
  waitsForIdle: boolean;
}

const dataFolderOf = ({ name }: Contender, { folder }: Wiki): string => join(KEPT, `data-${name}-${basename(folder)}`);
/** Names the build that last filled the data folder's caches. */
const stampOf = (contender: Contender, wiki: Wiki): string => `${dataFolderOf(contender, wiki)}.warm`;

async function start(contender: Contender, wiki: Wiki): Promise<{ app: App; firstNote: number; ready: number }> {
  const app = await contender.start(wiki, dataFolderOf(contender, wiki));
  const firstNote = await app.until('firstNote');
  return { app, firstNote, ready: contender.build ? Math.max(firstNote, await app.until('ready')) : firstNote };
}

function forget(contender: Contender, wiki: Wiki): void {
  for (const path of [stampOf(contender, wiki), dataFolderOf(contender, wiki)])
    rmSync(path, { recursive: true, force: true });
}

/** Lets a start fill its caches, and quits. */
async function finishWarming(app: App, contender: Contender, wiki: Wiki): Promise<void> {
  await app.processes.untilIdle(QUIET_MS);
  await app.quit();
  writeFileSync(stampOf(contender, wiki), contender.build ?? '');
}

async function warm(contender: Contender, wiki: Wiki): Promise<void> {
  const stamp = stampOf(contender, wiki);
  if (!contender.build || (existsSync(stamp) && readFileSync(stamp, 'utf8') === contender.build)) return;
  console.error(`${wiki.label}, ${contender.name}: filling the caches`);
  // A baseline may be unable to read what another has written.
  if (!existsSync(stamp) || contender.name === 'baseline') forget(contender, wiki);
  await finishWarming((await start(contender, wiki)).app, contender, wiki);
}

/** Gives an app that has reopened the wiki and become idle. */
export async function reopen(contender: Contender, wiki: Wiki): Promise<App> {
  await warm(contender, wiki);
  const { app } = await start(contender, wiki);
  await app.processes.untilIdle(QUIET_MS);
  return app;
}

export async function measureStarts(
  results: Results,
  contenders: Contender[],
  wiki: Wiki,
  options: StartOptions,
): Promise<void> {
  const isLarge = wiki.notes >= LARGE;
  const builds = contenders.filter(({ build }) => build);
  for (let run = 0; run < Math.min(options.firstOpens, isLarge ? 1 : Infinity); run++) {
    for (const contender of builds) {
      forget(contender, wiki);
      const { app, firstNote, ready } = await start(contender, wiki);
      results.add(wiki.name, contender.name, { firstOpenNote: firstNote, firstOpenReady: ready });
      if (options.waitsForIdle || options.runs > 0) await finishWarming(app, contender, wiki);
      else await app.quit();
    }
  }
  for (let run = 0; run < options.runs; run++) {
    for (const contender of wiki.isInGit ? builds : contenders) {
      if (contender.name === 'stock' && isLarge && run > 0) continue;
      await warm(contender, wiki);
      const { app, firstNote, ready } = await start(contender, wiki);
      results.add(wiki.name, contender.name, { firstNote, ready });
      if (options.waitsForIdle) {
        const processor = await app.processes.untilIdle(wiki.isInGit ? QUIET_IN_GIT_MS : QUIET_MS);
        const { now, peak } = app.processes.memory();
        results.add(wiki.name, contender.name, { processor, memory: now, peakMemory: peak });
      }
      await (contender.build ? app.quit() : app.kill());
    }
  }
}
