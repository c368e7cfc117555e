import { Then, When } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, deflateSync } from 'node:zlib';
import { filesUnder, putFile } from '../../src/testing/files.ts';
import { eventually } from '../support/driver.ts';
import { expand, noteFrame, openedBySystem, pathOf, type World } from '../support/world.ts';

const draftFrame = async ({ app }: World) => (await app.view()).locator('.tc-tiddler-edit-frame').first();
const editor = async (world: World) =>
  (await draftFrame(world)).frameLocator('iframe.tc-edit-texteditor-body').locator('textarea');

/** While TiddlyWiki scrolls to a note, a press and its release can land on different things. */
async function stillView({ app }: World) {
  const view = await app.view();
  await view.waitForFunction('!$tw.pageScroller.isScrolling()');
  return view;
}

/** A grey PNG, stored without compression so that its size follows from its width. */
function picture(width: number): Buffer {
  const chunk = (type: string, data: Buffer) => {
    const framed = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
    framed.writeUInt32BE(data.length);
    framed.writeUInt32BE(crc32(framed.subarray(4, -4)), framed.length - 4);
    return framed;
  };
  const header = Buffer.from([0, 0, width >> 8, width & 255, 0, 0, width >> 8, width & 255, 8, 0, 0, 0, 0]);
  const pixels = deflateSync(Buffer.alloc((width + 1) * width), { level: 0 });
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', header),
    chunk('IDAT', pixels),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

Then('the note {string} shows {string}', function (this: World, title, text) {
  return eventually(async () => {
    const shown = await (await noteFrame(this, title)).innerText({ timeout: 1000 });
    assert.ok(shown.includes(expand(this, text)), `It shows: ${shown}`);
  });
});

Then('the note {string} is missing', async function (this: World, title) {
  await (await noteFrame(this, title)).and((await this.app.view()).locator('.tc-tiddler-missing')).waitFor();
});

When('I click {string} in the wiki', async function (this: World, name) {
  const view = await stillView(this);
  await view
    .getByRole('link', { name, exact: true })
    .or(view.getByRole('button', { name, exact: true }))
    .first()
    .click();
});

When('I click {string} in the wiki with the mouse', async function (this: World, name) {
  await this.app.click((await this.app.view()).getByRole('button', { name, exact: true }));
});

When('I click into the draft', async function (this: World) {
  const frame = await draftFrame(this);
  await frame.locator('iframe.tc-edit-texteditor-body, .CodeMirror').waitFor();
  const codeMirror = frame.locator('.CodeMirror');
  await this.app.click((await codeMirror.count()) > 0 ? codeMirror : await editor(this));
});

When('I click into the draft with the right button', async function (this: World) {
  await this.app.click(await editor(this), 'right');
});

When('I click into the note {string}', async function (this: World, title) {
  await this.app.click((await noteFrame(this, title)).locator('.tc-title'));
});

When('I choose {string} in the menu of the note {string}', async function (this: World, name, title) {
  const frame = await noteFrame(this, title);
  await frame.getByRole('button', { name: 'more', exact: true }).click();
  await frame.getByRole('button', { name, exact: true }).click();
});

When('I delete the note {string}', async function (this: World, title) {
  const frame = await noteFrame(this, title);
  await frame.getByRole('button', { name: 'more', exact: true }).click();
  const asked = frame.page().waitForEvent('dialog');
  const clicking = this.app.click(frame.getByRole('button', { name: 'Delete this tiddler' }));
  await Promise.all([clicking, asked.then((dialog) => this.app.accept(dialog))]);
});

When('I edit the note {string}', async function (this: World, title) {
  const frame = await noteFrame(this, title);
  await frame.waitFor();
  await stillView(this);
  await frame.getByRole('button', { name: 'Edit this tiddler' }).click();
  await (await editor(this)).waitFor();
});

Then('the note {string} cannot be edited', function (this: World, title) {
  return eventually(async () => {
    const buttons = (await noteFrame(this, title)).locator('.tc-tiddler-controls').getByRole('button');
    assert.deepEqual(await buttons.evaluateAll((all) => all.map((button) => button.ariaLabel)), ['more', 'close']);
  });
});

When('I title the draft {string}', async function (this: World, title) {
  await (await draftFrame(this)).locator('input.tc-titlebar').fill(title);
});

When('I tag the draft {string}', async function (this: World, tag) {
  const input = (await draftFrame(this)).locator('.tc-edit-add-tag input');
  await input.fill(tag);
  await input.press('Enter');
  await (await draftFrame(this)).locator('.tc-tag-label', { hasText: tag }).first().waitFor();
});

When('I write {string} in the draft', async function (this: World, text) {
  await (await editor(this)).fill(expand(this, text));
});

When('I type {string} at the end of the draft', async function (this: World, text) {
  await (await editor(this)).press('ControlOrMeta+End');
  await (await this.app.view()).page().keyboard.type(expand(this, text));
});

When('I go on typing {string}', async function (this: World, text) {
  await this.app.type(text);
});

Then('the draft has the keyboard', function (this: World) {
  const hasKeyboard = (field: Element) => field.ownerDocument.hasFocus() && field.ownerDocument.activeElement === field;
  return eventually(async () => assert.ok(await (await editor(this)).evaluate(hasKeyboard)));
});

Then('the draft says {string}', function (this: World, text) {
  return eventually(async () => assert.equal(await (await editor(this)).inputValue(), expand(this, text)));
});

When('I save the draft', async function (this: World) {
  const frame = await draftFrame(this);
  await stillView(this);
  await frame.getByRole('button', { name: 'Confirm changes to this tiddler' }).click();
  await frame.waitFor({ state: 'detached' });
});

When('I type until the draft in {string} has been saved {int} times', async function (this: World, name, times) {
  const folder = pathOf(this, `${name}/tiddlers`);
  const versions = new Set<string>();
  let typed = '';
  await (await editor(this)).fill('');
  for (let word = 0; versions.size < times; word++) {
    await (await this.app.view()).page().keyboard.type(`w${word}é `);
    typed += `w${word}é `;
    const draft = filesUnder(folder).find((file) => /^Draft.*\.tid$/.test(file));
    if (draft) versions.add(readFileSync(join(folder, draft), 'utf8'));
  }
  this.memory.set('typed', typed);
});

Then('the text in {string} is all that I typed', function (this: World, name) {
  return eventually(() =>
    assert.equal(readFileSync(pathOf(this, name), 'utf8').split('\n\n')[1], this.memory.get('typed')),
  );
});

When('the picture {string} is there', function (this: World, name) {
  putFile(pathOf(this, name), picture(20));
});

When('I import a large picture named {string}', async function (this: World, name) {
  const view = await this.app.view();
  await view.getByRole('tab', { name: 'Tools' }).click();
  await view.locator('input[type=file]').setInputFiles({ name, mimeType: 'image/png', buffer: picture(1100) });
  await view.locator('.tc-story-river').getByRole('button', { name: 'Import', exact: true }).first().click();
});

Then('the note {string} shows {int} loaded picture(s)', function (this: World, title, count) {
  return eventually(async () => {
    const pictures = (await noteFrame(this, title)).locator('.tc-tiddler-body img');
    const loaded = await pictures.evaluateAll((all: HTMLImageElement[]) =>
      all.map(({ naturalWidth }) => naturalWidth > 0),
    );
    assert.deepEqual(loaded, Array(count).fill(true));
  });
});

Then('the link {string} opens {string} outside the app', async function (this: World, name, url) {
  const { context, isDesktop } = this.app;
  if (isDesktop) {
    await (await this.app.view()).getByRole('link', { name }).click();
    return eventually(() => assert.deepEqual(openedBySystem(this), [url]));
  }
  await context.route(url, (route) => route.fulfill({ body: route.request().headers().referer ?? 'no referrer' }));
  const [opened] = await Promise.all([
    context.waitForEvent('page'),
    (await this.app.view()).getByRole('link', { name }).click(),
  ]);
  await opened.waitForURL(url);
  assert.deepEqual(await opened.evaluate(() => [window.opener, document.body.innerText]), [null, 'no referrer']);
});

Then('the whole wiki has arrived', async function (this: World) {
  await (await this.app.view()).waitForSelector('html[data-rockpool=complete]');
});

Then('the wiki is {word}', function (this: World, scheme) {
  return eventually(async () => {
    const colour = await (await this.app.view()).evaluate(() => getComputedStyle(document.body).backgroundColor);
    assert.equal(Number(/\d+/.exec(colour)?.[0]) < 128 ? 'dark' : 'light', scheme);
  });
});

Then('the wiki marks {int} place(s)', function (this: World, count) {
  return eventually(async () =>
    assert.equal(await (await this.app.view()).evaluate(() => CSS.highlights.get('rockpool-match')?.size), count),
  );
});

Then('the wiki is zoomed to {float}', function (this: World, zoom) {
  return eventually(async () =>
    assert.equal((await (await this.app.view()).evaluate(() => devicePixelRatio)).toFixed(2), zoom.toFixed(2)),
  );
});

When('a plugin in the view runs:', async function (this: World, code) {
  const result = await (await this.app.view()).evaluate(`(async () => { ${code} })()`);
  this.memory.set('result', result);
});

Then('its result is:', function (this: World, json) {
  assert.deepEqual(this.memory.get('result'), JSON.parse(json));
});

Then('the wiki on show cannot reach {string} or the app', async function (this: World, name) {
  const { page, served } = this.app;
  const other = new URL((await page.locator(`iframe[title="${name}"]`).getAttribute('src')) ?? '');
  const view = await this.app.view();
  const ownKey = new URL(view.url()).pathname;
  const targets = {
    otherId: other.hostname.split('.')[0],
    pages: [other.href, other.origin + ownKey, served.url.split('?')[0]],
    api: served.api,
  };
  const outcomes = await view.evaluate(async ({ otherId, pages, api }) => {
    const outcome = async (attempt: () => unknown) => {
      try {
        return (await attempt()) ? 'reached' : 'refused';
      } catch {
        return 'refused';
      }
    };
    const socket = (url: string) =>
      new Promise((resolve) =>
        Object.assign(new WebSocket(`${url.replace('http', 'ws')}socket`), {
          onopen: () => resolve(true),
          onerror: () => resolve(false),
        }),
      );
    const { service } = window as never as { service: Record<string, Record<string, (...args: unknown[]) => unknown>> };
    const siblings = Array.from({ length: parent.length }, (_, index) => parent[index]).filter(
      (frame) => frame !== window,
    );
    return {
      ownPage: await outcome(async () => (await fetch(location.href)).ok),
      ownSocket: await outcome(() => socket(location.origin + location.pathname)),
      others: await Promise.all([
        outcome(() => parent.location.href),
        outcome(() => siblings[0].document),
        outcome(() => service.workspace.get(otherId)),
        outcome(() => service.wiki.wikiOperationInServer('wiki-run-filter', otherId, ['[all[]]'])),
        outcome(async () => (await fetch(`${api}/status`)).ok),
        ...pages.flatMap((url) => [outcome(async () => (await fetch(url)).ok), outcome(() => socket(url))]),
      ]),
    };
  }, targets);
  assert.deepEqual(outcomes, { ownPage: 'reached', ownSocket: 'reached', others: Array(11).fill('refused') });
});
