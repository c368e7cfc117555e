import { Given, Then, When } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DAMAGE } from '../../src/testing/damage.ts';
import { fingerprintOf, putFile } from '../../src/testing/files.ts';
import { HANGING_FILES, HANGING_TITLES } from '../../src/testing/hanging-wiki.ts';
import { eventually } from '../support/driver.ts';
import { noteFrame, pathOf, type World } from '../support/world.ts';

Given('{string} hangs in every way that a wiki can', function (this: World, name) {
  for (const [file, content] of Object.entries(HANGING_FILES)) putFile(pathOf(this, `${name}/${file}`), content);
  this.memory.set(name, fingerprintOf(pathOf(this, name)));
});

When("each wiki's state.db is {string}", function (this: World, how: keyof typeof DAMAGE) {
  const folder = join(this.app.dataFolder, 'workspaces');
  for (const id of readdirSync(folder)) DAMAGE[how](join(folder, id, 'state.db'));
});

When('I start Rockpool on {string}', async function (this: World, name) {
  await this.app.start([pathOf(this, name)]);
});

When("the wiki's page falls into an endless loop", async function (this: World) {
  await (await this.app.view()).evaluate('void setTimeout(() => { for (;;); })');
});

When("the wiki's page crashes {int} times", async function (this: World, times) {
  const page = (await this.app.view()).page();
  const session = await this.app.context.newCDPSession(page);
  await session.send('Inspector.enable');
  // Playwright gives a page up at its first crash, so the page is asked directly.
  const expression = `document.documentElement.dataset.rockpool && !window.isDoomed && (window.isDoomed = true)`;
  for (let crashes = 0; crashes < times; crashes++) {
    await eventually(async () => assert.ok((await session.send('Runtime.evaluate', { expression })).result.value));
    const reloaded = new Promise((resolve) => session.once('Inspector.targetReloadedAfterCrash', resolve));
    session.send('Page.crash').catch(() => undefined);
    if (crashes < times - 1) await reloaded;
  }
});

When('I click {string} among the drafts', async function (this: World, title) {
  await (await this.app.view()).locator('.tc-drafts-list').getByText(title).click();
});

Then('safe mode lists all that hangs', async function (this: World) {
  const links = (await noteFrame(this, '$:/rockpool/safe-mode')).locator('.tc-tiddler-body').getByRole('link');
  await eventually(async () =>
    assert.deepEqual(
      (await links.allTextContents()).sort(),
      [...HANGING_TITLES, '$:/config/AnimationDuration', '$:/plugins/tiddlywiki/markdown'].sort(),
    ),
  );
});

Then('the only banner says {string}', function (this: World, text) {
  const banners = this.app.page.locator('.MuiAlert-root').filter({ visible: true });
  return eventually(async () => {
    const [first = '', ...others] = await banners.allTextContents();
    assert.ok(first.includes(text), first);
    assert.deepEqual(others, []);
  });
});
