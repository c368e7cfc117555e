import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, Frame } from 'playwright-core';
import { REPOSITORY, startServe } from '../../src/testing/command.ts';
import { startTestServer } from '../../src/testing/loopback-server.ts';
import { installProbe, readMarks, type Marks } from './probe.ts';

const GIVE_UP_MS = 600_000;

export interface Server {
  child: ChildProcess;
  url: string;
}

export async function startRockpool(folder: string, dataFolder: string): Promise<Server> {
  return startServe(dataFolder, [folder]);
}

/** Stock's server. It is given no way to write, since it would save its story into the wiki. */
export async function startStock(folder: string, isLazy: boolean): Promise<Server> {
  const free = await startTestServer(() => undefined);
  free.close();
  const plugins = ['+plugins/tiddlywiki/tiddlyweb', '+plugins/tiddlywiki/filesystem'];
  const options = [
    `port=${new URL(free.url).port}`,
    'writers=nobody',
    'readers=(anon)',
    'authenticated-user-header=x-none',
  ];
  const args = [...plugins, folder, '--listen', ...options, ...(isLazy ? ['root-tiddler=$:/core/save/lazy-all'] : [])];
  const script = join(REPOSITORY, 'node_modules', 'tiddlywiki', 'tiddlywiki.js');
  const child = spawn(process.execPath, [script, ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
  for await (const line of createInterface({ input: child.stdout })) {
    if (!line.includes('Serving on')) continue;
    child.stdout.resume();
    return { child, url: free.url };
  }
  throw new Error('Stock TiddlyWiki did not start.');
}

export interface Opened extends Server {
  /** The page or frame that holds the wiki. */
  frame: Frame;
  /** Milliseconds from the start of the process until a mark of the probe. */
  until(mark: 'firstNote' | 'complete'): Promise<number>;
  /** The process's highest use of memory so far. NaN except on Linux. */
  peakMegabytes(): number;
  close(): Promise<void>;
}

/** Starts a server and opens it in a fresh browser profile, and settles when `text` is on screen. */
export async function open(browser: Browser, text: string, start: () => Promise<Server>): Promise<Opened> {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 } });
  await context.addInitScript(installProbe, text);
  const page = await context.newPage();
  const startedAt = Date.now();
  const { child, url } = await start();
  await page.goto(url, { waitUntil: 'commit', timeout: GIVE_UP_MS });

  const waitFor = async (mark: keyof Marks): Promise<{ frame: Frame; at: number }> => {
    while (Date.now() - startedAt < GIVE_UP_MS) {
      await sleep(500);
      for (const frame of page.frames()) {
        const at = (await frame.evaluate(readMarks).catch(() => undefined))?.[mark];
        if (at) return { frame, at };
      }
    }
    throw new Error(`The page never reached ${mark}.`);
  };
  return {
    child,
    url,
    frame: (await waitFor('firstNote')).frame,
    until: async (mark) => (await waitFor(mark)).at - startedAt,
    peakMegabytes: () =>
      process.platform === 'linux'
        ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) / 1024
        : NaN,
    close: async () => {
      await context.close();
      child.kill('SIGTERM');
      await once(child, 'exit');
    },
  };
}
