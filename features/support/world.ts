import { After, AfterAll, Before, BeforeAll, setDefaultTimeout, Status } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Locator } from 'playwright-core';
import { filesUnder } from '../../src/testing/files.ts';
import { Driver, launchBrowser, TIMEOUT_MS } from './driver.ts';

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

export function loggedText({ app }: World): string {
  const folder = join(app.dataFolder, 'logs');
  return filesUnder(folder)
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .join('');
}

let browser: Browser;
setDefaultTimeout(3 * TIMEOUT_MS);

BeforeAll(async () => {
  browser = await launchBrowser();
});
AfterAll(() => browser.close());

Before(function (this: World) {
  Object.assign(this, { app: new Driver(browser), memory: new Map(), cleanUps: [] });
});

/** Unless it is tagged @errors, a scenario also fails on any error in a page's console or in a log. */
After(async function (this: World, { pickle, result }) {
  try {
    if (result?.status === Status.FAILED && this.app.page && !this.app.page.isClosed()) {
      mkdirSync('test-results', { recursive: true });
      await this.app.page.screenshot({ path: join('test-results', `${pickle.name.replace(/\W+/g, '-')}.png`) });
    }
    await this.app.quit();
    if (pickle.tags.some(({ name }) => name === '@errors')) return;
    assert.deepEqual([...this.app.pageErrors, ...(loggedText(this).match(/^\S+ ERROR .*/gm) ?? [])], []);
  } finally {
    for (const cleanUp of this.cleanUps) await cleanUp();
    await this.app.dispose();
  }
});
