// Times starts, with a data folder for each contender and wiki that is kept between commands.
import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { App } from './app.ts';
import type { Contender } from './contenders.ts';
import { KEPT } from './kept.ts';
import type { Results } from './results.ts';
import { removeAdditions, type Wiki } from './wikis.ts';

const QUIET_MS = 2000;
/** Git's work may begin a while after the rest has ended. */
const QUIET_IN_GIT_MS = 6000;
/** From this size on, a slow start is run only once. */
const LARGE = 50_000;

export interface StartOptions {
  runs: number;
  /** How many of the starts have no cache. */
  firstOpens: number;
  waitsForIdle: boolean;
  lingerMs: number;
}

const dataFolderOf = ({ name }: Contender, { folder }: Wiki): string => join(KEPT, `data-${name}-${basename(folder)}`);
/** Names the build that last filled the data folder's caches. */
const stampOf = (contender: Contender, wiki: Wiki): string => `${dataFolderOf(contender, wiki)}.warm`;

async function start(contender: Contender, wiki: Wiki): Promise<{ app: App; firstNote: number; ready: number }> {
  const app = await contender.start(wiki, dataFolderOf(contender, wiki));
  const firstNote = await app.until('firstNote', wiki.notes);
  return {
    app,
    firstNote,
    ready: contender.build ? Math.max(firstNote, await app.until('ready', wiki.notes)) : firstNote,
  };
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

/** Lends an app that has reopened the wiki and become idle. What it adds to the wiki, and what it has open, is undone. */
export async function borrow<T>(contender: Contender, wiki: Wiki, work: (app: App) => Promise<T>): Promise<T> {
  await warm(contender, wiki);
  const data = dataFolderOf(contender, wiki);
  const [state, aside] = [join(data, 'workspaces'), `${data}.state`];
  const stamp = readFileSync(stampOf(contender, wiki));
  // Without it, a command that is interrupted here leaves a data folder that the next one replaces.
  rmSync(stampOf(contender, wiki));
  rmSync(aside, { recursive: true, force: true });
  cpSync(state, aside, { recursive: true, preserveTimestamps: true });
  const { app } = await start(contender, wiki);
  try {
    await app.processes.untilIdle(QUIET_MS / 2);
    return await work(app);
  } finally {
    await app.kill();
    removeAdditions(wiki);
    rmSync(state, { recursive: true });
    renameSync(aside, state);
    writeFileSync(stampOf(contender, wiki), stamp);
  }
}

/** Starts with a data folder that is not kept. */
export async function startAfresh(contender: Contender, wiki: Wiki): Promise<App> {
  const data = join(KEPT, 'data');
  rmSync(data, { recursive: true, force: true });
  const app = await contender.start(wiki, data);
  await app.until('ready');
  return app;
}

/** A virtual machine drops files from its cache after a few minutes, and the disk would then be what is measured. */
function readThrough(folder: string): void {
  for (const entry of existsSync(folder) ? readdirSync(folder, { recursive: true, withFileTypes: true }) : [])
    if (entry.isFile()) readFileSync(join(entry.parentPath, entry.name));
}

export async function measureStarts(
  results: Results,
  contenders: Contender[],
  wiki: Wiki,
  options: StartOptions,
): Promise<void> {
  const isLarge = wiki.notes >= LARGE;
  const builds = contenders.filter(({ build }) => build);
  for (let left = Math.min(options.firstOpens, isLarge ? 1 : Infinity); left > 0; left--) {
    for (const contender of builds) {
      forget(contender, wiki);
      readThrough(wiki.folder);
      const { app, firstNote, ready } = await start(contender, wiki);
      results.add(wiki.name, contender.name, { firstOpenNote: firstNote, firstOpenReady: ready });
      if (left === 1) await finishWarming(app, contender, wiki);
      else await app.quit();
    }
  }
  for (let run = 0; run < options.runs; run++) {
    for (const contender of wiki.isInGit ? builds : contenders) {
      // Stock would take minutes.
      if (isLarge && (contender.name === 'stock' || (run > 0 && wiki.isInGit && contender.name === 'baseline')))
        continue;
      await warm(contender, wiki);
      if (contender.build || contender.name === 'stock')
        [wiki.folder, dataFolderOf(contender, wiki)].forEach(readThrough);
      const { app, firstNote, ready } = await start(contender, wiki);
      results.add(wiki.name, contender.name, { firstNote, ready });
      if (options.waitsForIdle && (run === 0 || contender.name === 'rockpool' || (contender.build && !isLarge))) {
        const processor = await app.processes.untilIdle(wiki.isInGit ? QUIET_IN_GIT_MS : QUIET_MS);
        await sleep(options.lingerMs);
        const { now, peak } = app.processes.memory();
        results.add(wiki.name, contender.name, { processor, memory: now, peakMemory: peak });
      }
      await (contender.build ? app.quit() : app.kill());
    }
  }
}
