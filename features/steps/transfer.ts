import { AfterAll, Given, Then, When } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'playwright-core';
import { runCommand } from '../../src/testing/command.ts';
import { putFile } from '../../src/testing/files.ts';
import { PIXEL } from '../../src/testing/transfer-site.ts';
import { describeViolation, violationsIn } from '../support/accessibility.ts';
import { eventually, launchBrowser, TIMEOUT_MS } from '../support/driver.ts';
import { pathOf, type World } from '../support/world.ts';

const PASSWORD = 'neap tide';
const ENCRYPTS = '--password-stdin';

async function run({ app }: World, args: string[]) {
  const options = { env: app.env, cwd: app.root, input: `${PASSWORD}\n` };
  const { status, stdout, stderr } = await runCommand([...args, '--data-dir', app.dataFolder], options);
  assert.equal(status, 0, stderr);
  return stdout;
}

let browser: Browser | undefined;
AfterAll(() => browser?.close());

/** A browser that has nothing to do with Rockpool. Its page becomes the one that steps act on. */
async function visit(world: World, url: string) {
  browser ??= await launchBrowser();
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 } });
  context.setDefaultTimeout(TIMEOUT_MS);
  world.cleanUps.push(() => context.close());
  context.on('weberror', (error) => world.app.pageErrors.push(String(error.error().stack)));
  world.app.page = await context.newPage();
  await world.app.page.goto(url);
}

Given('the wiki {string} has the picture {string}', function (this: World, wiki, title) {
  putFile(
    pathOf(this, `${wiki}/tiddlers/${title}.tid`),
    `title: ${title}\ntype: image/png\n_canonical_uri: files/a.png\n`,
  );
  putFile(pathOf(this, `${wiki}/files/a.png`), Buffer.from(PIXEL, 'base64'));
});

Given('{string} holds {int} tiddlers', function (this: World, name, length) {
  putFile(pathOf(this, name), JSON.stringify(Array.from({ length }, (_note, index) => ({ title: `Note ${index}` }))));
});

When('I export {string} to {string} with {string}', async function (this: World, wiki, file, options: string) {
  await run(this, ['export', wiki, file, ...options.split(' ').filter(Boolean)]);
});

Then('importing {string} with {string} gives the notes {string}', async function (this: World, file, options, titles) {
  if (options.includes(ENCRYPTS)) assert.ok(!readFileSync(pathOf(this, file), 'utf8').includes('High water'));
  await run(this, ['import', file, 'again', ...(options.includes(ENCRYPTS) ? [ENCRYPTS] : [])]);
  const listed = await run(this, ['query', 'again', '[!is[system]sort[]]']);
  assert.equal(listed.trim().replaceAll('\n', ', '), titles);
  assert.ok(existsSync(pathOf(this, 'again/files/a.png')));
});

When('I open the file {string} in a browser', function (this: World, name) {
  return visit(this, pathToFileURL(pathOf(this, name)).href);
});

When('I open {string} from a web server on {string}', async function (this: World, name, folder) {
  const server = createServer((request, response) => {
    const path = pathOf(this, join(folder, basename(request.url ?? '')));
    response.setHeader('Content-Type', `text/${path.endsWith('.js') ? 'javascript' : 'html'}; charset=utf-8`);
    if (existsSync(path)) response.end(readFileSync(path));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  this.cleanUps.push(() => server.close().closeAllConnections());
  await visit(this, `http://127.0.0.1:${(server.address() as AddressInfo).port}/${name}`);
});

When('I give the page the password if {string} set one', async function (this: World, options) {
  if (!options.includes(ENCRYPTS)) return;
  await this.app.page.locator('input[type=password]').fill(PASSWORD);
  await this.app.page.keyboard.press('Enter');
});

Then('the page shows {string} and {int} picture(s)', async function (this: World, text, count) {
  const body = this.app.page.locator('.tc-tiddler-body, article .body').filter({ hasText: text });
  await body.waitFor();
  await eventually(async () => {
    const widths = await body
      .locator('img')
      .evaluateAll((all: HTMLImageElement[]) => all.map((img) => img.naturalWidth));
    assert.deepEqual(widths, Array(count).fill(1));
  });
});

When('I add the note {string} in the page and save it as {string}', async function (this: World, title, name) {
  const { page } = this.app;
  await page.getByTitle('Create a new tiddler').click();
  await page.locator('input.tc-titlebar').fill(title);
  await page.getByTitle('Confirm changes to this tiddler').click();
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByTitle('Save changes').click()]);
  await download.saveAs(pathOf(this, name));
});

async function drop(world: World, name: string, share: number) {
  const text = readFileSync(pathOf(world, name), 'utf8');
  const view = await world.app.view();
  const dataTransfer = await view.evaluateHandle(
    (content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], 'wiki.html', { type: 'text/html' }));
      return transfer;
    },
    text.slice(0, text.length * share),
  );
  await view.locator('.tc-dropzone').first().dispatchEvent('drop', { dataTransfer });
}

When('I drop {string} on the wiki', function (this: World, name) {
  return drop(this, name, 1);
});

When('I drop the first half of {string} on the wiki', function (this: World, name) {
  return drop(this, name, 0.5);
});

Then('the wiki alerts {string}', async function (this: World, text) {
  await (await this.app.view()).locator('.tc-alert').getByText(text).waitFor();
});

When('I give the wiki the password and accept the import', async function (this: World) {
  const view = await this.app.view();
  await view.locator('input[type=password]').fill(PASSWORD);
  await view.getByRole('button', { name: 'Decrypt' }).click();
  await view.locator('.tc-story-river').getByRole('button', { name: 'Import', exact: true }).last().click();
});

Then('no job has left anything behind', function (this: World) {
  return eventually(() =>
    assert.deepEqual(
      readdirSync(this.app.root).filter((name) => name.startsWith('.rockpool')),
      [],
    ),
  );
});

When('I follow {string} in the page', async function (this: World, name) {
  await this.app.page.getByRole('link', { name, exact: true }).first().click();
});

Then('the page has gone to the heading {string}', async function (this: World, text) {
  assert.equal(await this.app.page.locator('h2:target').textContent(), text);
});

Then('the {string} page is accessible', async function (this: World, name) {
  const { page } = this.app;
  const backgrounds = new Set<string>();
  const violations = await violationsIn(page, name, async () => {
    backgrounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
  });
  assert.deepEqual(violations.map(describeViolation), []);
  assert.equal(backgrounds.size, 2);
});
