// What is measured: two builds of Rockpool, stock's server, and two floors that have no wiki to load.
import { execFileSync, spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { WINDOW_SIZES } from '../../src/domain/window-kinds.ts';
import { EDITIONS, REPOSITORY } from '../../src/testing/command.ts';
import { startTestServer } from '../../src/testing/loopback-server.ts';
import { App, writeScript } from './app.ts';
import { buildCommit } from './baseline.ts';
import { keep } from './kept.ts';
import { plainWindow } from './start-probe.ts';
import type { Wiki } from './wikis.ts';

export const CONTENDERS = ['rockpool', 'baseline', 'stock', 'empty', 'bare'] as const;
export type Name = (typeof CONTENDERS)[number];

export interface Contender {
  name: Name;
  /** Only a build of Rockpool has one. It changes whenever the build does. */
  build?: string;
  start(wiki: Wiki, dataFolder: string): Promise<App>;
}

const TIDDLYWIKI = join(EDITIONS, '..', 'tiddlywiki.js');

const rockpool = (name: Name, app: string, build: string): Contender => ({
  name,
  build,
  // Once it has the wiki, a start names none, as from the desktop's launcher.
  start: ({ folder, text }, data) =>
    App.start([app, `--data-dir=${data}`, ...(existsSync(data) ? [] : [folder])], text),
});

const startWindow = (address: string, text: string, data: string): Promise<App> =>
  App.start([writeScript(plainWindow, WINDOW_SIZES.main), `--data-dir=${data}`, `--address=${address}`], text);

function floor(name: Name, text: string, make: (folder: string) => void): Contender {
  const address = pathToFileURL(join(keep(name, make), 'index.html')).href;
  return { name, start: (_wiki, data) => startWindow(address, text, data) };
}

/** The server and the window start together. It is given no way to write, since it would save its story into the wiki. */
async function startStock({ folder, text }: Wiki, data: string): Promise<App> {
  const free = await startTestServer(() => undefined);
  free.close();
  const plugins = ['+plugins/tiddlywiki/tiddlyweb', '+plugins/tiddlywiki/filesystem'];
  const access = ['writers=nobody', 'readers=(anon)', 'authenticated-user-header=x-none'];
  const args = [...plugins, folder, '--listen', `port=${new URL(free.url).port}`, ...access];
  const app = await startWindow('', text, data);
  const server = spawn(process.execPath, ['--no-deprecation', TIDDLYWIKI, ...args], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  app.include(server);
  for await (const line of createInterface({ input: server.stdout })) {
    if (!line.includes('Serving on')) continue;
    server.stdout.resume();
    await app.inMain(async (electron, url) => {
      await electron.app.whenReady();
      void electron.BrowserWindow.getAllWindows()[0]?.loadURL(url);
    }, free.url);
    return app;
  }
  throw new Error('Stock TiddlyWiki did not start.');
}

export function prepareContender(name: Name, baselineCommit: string): Contender {
  switch (name) {
    case 'rockpool':
      return rockpool(name, REPOSITORY, readFileSync(join(REPOSITORY, 'dist', '.stamp'), 'utf8'));
    case 'baseline': {
      const app = buildCommit(baselineCommit);
      return rockpool(name, app, app);
    }
    case 'stock':
      return { name, start: startStock };
    case 'empty':
      return floor(name, 'Welcome to', (folder) =>
        execFileSync(process.execPath, [TIDDLYWIKI, join(EDITIONS, 'empty'), '--output', folder, '--build', 'index']),
      );
    case 'bare':
      return floor(name, 'A note', (folder) =>
        writeFileSync(join(folder, 'index.html'), '<!doctype html><div class="tc-story-river">A note</div>'),
      );
  }
}
