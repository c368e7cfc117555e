import { Given, Then, When } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import { copyFileSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Locator } from 'playwright-core';
import { BUILT_IN_PLUGINS } from '../../src/domain/built-in-plugins.ts';
import { putFile } from '../../src/testing/files.ts';
import { pluginFile, startStock } from '../../src/testing/markup-wiki.ts';
import { eventually, launchBrowser } from '../support/driver.ts';
import { expand, noteFrame, pathOf, type World } from '../support/world.ts';

const draft = async ({ app }: World) => (await app.view()).locator('.tc-tiddler-edit-frame').first();
const editorButton = async (world: World, hint: string) =>
  (await draft(world)).locator(`.tc-editor-toolbar button[title^=${JSON.stringify(hint)}]`);
const task = async ({ app }: World, name: string) => (await app.view()).getByRole('checkbox', { name, exact: true });

/** At the top of the page, or as near it as the end of the page allows, and with the focus. */
const expectScrolledTo = (target: Locator) =>
  eventually(async () => {
    const seen = await target.evaluate((element) => {
      const { top } = element.getBoundingClientRect();
      const isAtEnd = scrollY + innerHeight >= document.documentElement.scrollHeight - 1;
      return { isThere: Math.abs(top) < 2 || (isAtEnd && top > 0), hasFocus: document.activeElement === element, top };
    });
    assert.ok(seen.isThere && seen.hasFocus, JSON.stringify(seen));
  });

Given('a long note {string} in {string} with the headings {string}', function (this: World, title, name, headings) {
  const sections = headings.split(', ').map((heading) => `!! ${heading}\n\n${'Some text.\n\n'.repeat(60)}`);
  putFile(pathOf(this, `${name}/tiddlers/${title}.tid`), `title: ${title}\n\n${sections.join('')}`);
});

When('I tick the task {string}', async function (this: World, name) {
  await (await task(this, name)).click();
});

Then('the task {string} cannot be ticked', async function (this: World, name) {
  assert.ok(await (await task(this, name)).isDisabled());
});

Then('{string} is exactly {string}', function (this: World, name, text) {
  return eventually(() => assert.equal(readFileSync(pathOf(this, name), 'utf8'), expand(this, text)));
});

Then('{string} in the note {string} has been scrolled to', async function (this: World, text, title) {
  await expectScrolledTo((await noteFrame(this, title)).getByText(text, { exact: true }));
});

Then('the open notes are {string}', function (this: World, titles) {
  return eventually(async () => {
    const frames = (await this.app.view()).locator('.tc-story-river > [data-tiddler-title]');
    assert.equal(
      (await frames.evaluateAll((all) => all.map(({ dataset }) => dataset.tiddlerTitle))).join(', '),
      titles,
    );
  });
});

When('I choose the type {string}', async function (this: World, description) {
  const frame = await draft(this);
  await frame.locator('.tc-type-selector .tc-btn-dropdown').click();
  await frame.locator('.tc-edit-type-dropdown').getByRole('link', { name: description }).click();
});

Then('the draft has the type {string}', function (this: World, type) {
  return eventually(async () =>
    assert.equal(await (await draft(this)).locator('.tc-edit-typeeditor').inputValue(), type),
  );
});

When('I press {string} in the draft', async function (this: World, keys) {
  await (await draft(this)).frameLocator('iframe.tc-edit-texteditor-body').locator('textarea').press(keys);
});

When('I click the editor button {string}', async function (this: World, hint) {
  await (await editorButton(this, hint)).click();
});

Then('the editor has the button {string}', async function (this: World, hint) {
  await (await editorButton(this, hint)).waitFor();
});

Then('the preview holds {string}', function (this: World, html) {
  return eventually(async () => {
    const shown = await (await draft(this)).locator('.tc-tiddler-preview-preview').innerHTML();
    assert.ok(shown.includes(html), shown);
  });
});

When('I pick {string} for {string} in the wiki', async function (this: World, option, label) {
  await (await this.app.view()).getByLabel(label).selectOption(option);
});

Then(
  'stock TiddlyWiki with the plugins in {string} follows addresses to headings and ticks tasks',
  async function (this: World, name) {
    for (const plugin of BUILT_IN_PLUGINS)
      copyFileSync(pluginFile(plugin), pathOf(this, `${name}/tiddlers/${plugin}.json`));
    const { wiki } = startStock([pathOf(this, name)], []);
    putFile(pathOf(this, 'stock.html'), wiki.renderTiddler('text/plain', '$:/core/save/all'));
    const browser = await launchBrowser();
    this.cleanUps.push(() => browser.close());
    const page = await browser.newPage();
    const address = pathToFileURL(pathOf(this, 'stock.html')).href;

    await page.goto(`${address}#Trip##way-back`);
    await expectScrolledTo(page.getByRole('heading', { name: 'Way back' }));
    await page.goto(`${address}#Tasks##Today`);
    await expectScrolledTo(page.getByRole('heading', { name: 'Today' }));
    await page.getByRole('checkbox', { name: 'pack' }).click();
    const state = await page.evaluate('[$tw.wiki.getTiddlerText("Tasks"), $tw.wiki.getTiddlerList("$:/StoryList")]');
    assert.deepEqual(state, ['# Today\n\n- [x] pack', ['Tasks', 'Trip']]);
  },
);
