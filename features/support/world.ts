import { After, AfterAll, Before, BeforeAll, setDefaultTimeout, Status } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator } from 'playwright-core';
import { filesUnder } from '../../src/testing/files.ts';
import { fillCache } from '../../src/testing/fill-cache.ts';
import { IS_DESKTOP } from './desktop-host.ts';
import { Driver, launchBrowser, TIMEOUT_MS, type Surroundings } from './driver.ts';
import { PrivateDesktop } from './private-desktop.ts';

/** `this` in a step. */
export interface World {
  app: Driver;
  /** What one step leaves for a later one. */
  memory: Map<string, unknown>;
  /** Run when the scenario ends. */
  cleanUps: (() => unknown)[];
}

/** A step's text, with `\n` as a line break and `{root}` as the scenario's folder. */
export const expand = ({ app }: World, text: string): string =>
  text.replaceAll('\\n', '\n').replaceAll('{root}', app.root);

export const pathOf = ({ app }: World, name: string): string => join(app.root, name);

/** A note's frame in the story of the wiki that the window shows. */
export async function noteFrame({ app }: World, title: string): Promise<Locator> {
  return (await app.view()).locator(`.tc-story-river [data-tiddler-title=${JSON.stringify(title)}]`).first();
}

/** What the desktop app has handed to the system to open. */
export function openedBySystem(world: World): string[] {
  const path = pathOf(world, 'opened.txt');
  return existsSync(path) ? readFileSync(path, 'utf8').trimEnd().split('\n') : [];
}

export function loggedText({ app }: World): string {
  const folder = join(app.dataFolder, 'logs');
  return filesUnder(folder)
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .join('');
}

const around: Surroundings = {};
setDefaultTimeout(3 * TIMEOUT_MS);

let emptyCache: () => void;

BeforeAll(async () => {
  emptyCache = fillCache();
  if (!IS_DESKTOP) around.browser = await launchBrowser();
  else if (process.platform === 'linux') around.desktop = await PrivateDesktop.start();
});
AfterAll(async () => {
  around.desktop?.stop();
  await around.browser?.close();
  emptyCache();
});

Before(async function (this: World) {
  // A pointer that an earlier scenario left over a window would hover there.
  await around.desktop?.run('xdotool', 'mousemove', 0, 0);
  Object.assign(this, { app: new Driver(around), memory: new Map(), cleanUps: [] });
});

/** Unless it is tagged @errors, a scenario also fails on any error in a page's console or in a log. */
After(async function (this: World, { pickle, result }) {
  try {
    if (result?.status === Status.FAILED) {
      mkdirSync('test-results', { recursive: true });
      await this.app.screenshot(join('test-results', `${pickle.name.replace(/\W+/g, '-')}.png`));
      // It may have stopped in a dialog, behind which quitting would wait.
      return void (await this.app.quit('SIGKILL'));
    }
    await this.app.quit();
    if (pickle.tags.some(({ name }) => name === '@errors')) return;
    assert.deepEqual([...this.app.pageErrors, ...(loggedText(this).match(/^\S+ ERROR .*/gm) ?? [])], []);
  } finally {
    for (const cleanUp of this.cleanUps) await cleanUp();
    await this.app.dispose();
  }
});
