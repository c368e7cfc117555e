import { Given, Then, When } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import { warmCache } from '../../src/testing/warm-cache.ts';
import { eventually } from '../support/driver.ts';
import { expand, pathOf, type World } from '../support/world.ts';

const exactly = (name: string) => ({ name, exact: true });

When('I start Rockpool', async function (this: World) {
  await this.app.start();
  await this.app.page.locator('main').waitFor();
});

When('I start Rockpool on a system in {string}', async function (this: World, locale) {
  await this.app.start([], { LC_ALL: locale });
});

Given('Rockpool is open on {string}', async function (this: World, name) {
  warmCache(pathOf(this, 'data/cache'));
  await this.app.start([name.includes('://') ? name : pathOf(this, name)]);
  await this.app.view();
});

Given('I have also opened {string}', async function (this: World, name) {
  assert.equal((await this.app.run(pathOf(this, name))).status, 0);
  await eventually(async () => assert.equal(await this.app.main.title(), `${name} – Rockpool`));
  await this.app.view(this.app.main);
});

When('I quit Rockpool', async function (this: World) {
  assert.equal((await this.app.quit())?.status, 0);
});

Then('Rockpool ends', async function (this: World) {
  assert.equal(await this.app.host.ended, 0);
});

When('Rockpool is killed', async function (this: World) {
  await this.app.quit('SIGKILL');
});

When('I run rockpool with {string}', async function (this: World, argument) {
  this.memory.set('outcome', await this.app.run(expand(this, argument)));
});

Then('the command fails, saying {string}', function (this: World, text) {
  const { status, stderr } = this.memory.get('outcome') as { status: number; stderr: string };
  assert.equal(status, 1);
  assert.ok(stderr.includes(text), stderr);
});

When('I go to the {word} window', async function (this: World, kind) {
  await this.app.goTo(kind);
});

Then('the {word} window is gone', function (this: World, kind) {
  return eventually(async () => {
    const page = this.app.windowOf(kind);
    assert.ok(!page || !(await this.app.host.isOnScreen(page)), `The ${kind} window is on the screen.`);
  });
});

When('I click {string}', async function (this: World, name) {
  const { page } = this.app;
  const [first, ...others] = (['button', 'menuitem', 'tab', 'option', 'switch', 'checkbox'] as const).map((role) =>
    // The menu bar has items too, and its own step.
    (role === 'menuitem' ? page.getByRole('menu') : page).getByRole(role, exactly(name)),
  );
  await others
    .reduce((all, other) => all.or(other), first)
    .last()
    .click();
});

When('I fill {string} with {string}', async function (this: World, label, text) {
  await this.app.page
    .getByLabel(label, { exact: true })
    .and(this.app.page.locator('input, textarea'))
    .fill(expand(this, text));
});

When('I set {string} to {string}', async function (this: World, label, text) {
  const field = this.app.page.getByLabel(label, { exact: true }).and(this.app.page.locator('input'));
  await field.fill(expand(this, text));
  await field.press('Enter');
});

When('I choose {string} for {string}', async function (this: World, option, label) {
  await this.app.page.getByRole('combobox', { name: label }).click();
  await this.app.page.getByRole('option', exactly(option)).click();
  await this.app.page.getByRole('listbox').waitFor({ state: 'detached' });
});

When('I press {string}', async function (this: World, keys) {
  await this.app.press(keys);
});

When('I press {string}, which closes the window', async function (this: World, key) {
  const { page, isDesktop } = this.app;
  if (isDesktop) return this.app.press(key);
  await Promise.all([page.waitForEvent('close'), page.keyboard.down(key).catch(() => assert.ok(page.isClosed()))]);
});

When('I type {string}', async function (this: World, text) {
  await this.app.type(expand(this, text));
});

When('I run the command {string}', async function (this: World, name) {
  const { page } = this.app;
  await this.app.host.bringForward(page);
  await this.app.press('ControlOrMeta+K');
  const field = page.getByRole('dialog').getByRole('combobox');
  await field.fill(name);
  const list = page.locator(`[id="${await field.getAttribute('aria-controls')}"]`);
  await list.getByRole('option', { name }).first().waitFor();
  await this.app.press('Enter');
  // The command may close the window as well.
  await list.waitFor({ state: 'detached' }).catch(() => assert.ok(page.isClosed()));
});

When('I open the preferences at {string}', async function (this: World, section) {
  await this.app.main.locator('nav > button').last().click();
  const page = await this.app.goTo('preferences');
  await page.getByRole('navigation').getByRole('button', exactly(section)).click();
});

Then('I see {string}', async function (this: World, text) {
  await this.app.page.getByText(expand(this, text)).filter({ visible: true }).first().waitFor();
});

Then('I do not see {string}', async function (this: World, text) {
  await this.app.page.getByText(text).filter({ visible: true }).first().waitFor({ state: 'detached' });
});

Then('there is no button {string}', async function (this: World, name) {
  await this.app.page.getByRole('button', exactly(name)).waitFor({ state: 'detached' });
});

Then('the field {string} holds {string}', function (this: World, label, text) {
  const field = this.app.page.getByLabel(label, { exact: true }).and(this.app.page.locator('input, textarea'));
  return eventually(async () => assert.equal(await field.inputValue(), expand(this, text)));
});

Then('the window is titled {string}', function (this: World, title) {
  return eventually(async () => assert.equal(await this.app.page.title(), title));
});

Then('the clipboard holds a link like {string}', function (this: World, pattern) {
  return eventually(async () => {
    const link = this.app.isDesktop
      ? await this.app.electron.mainProcess.run(({ clipboard }) => clipboard.readText())
      : await this.app.page.evaluate(() => navigator.clipboard.readText());
    assert.match(link, new RegExp(`^${pattern}$`));
    this.memory.set('link', link);
  });
});

When('I follow that link', async function (this: World) {
  assert.equal((await this.app.run(this.memory.get('link') as string)).status, 0);
});

Then('the window is {word}', function (this: World, scheme) {
  const style = () => getComputedStyle(document.documentElement).colorScheme;
  return eventually(async () => assert.equal(await this.app.page.evaluate(style), scheme));
});

When('the window measures {int} by {int}', async function (this: World, width, height) {
  await this.app.host.resize(this.app.page, { width, height });
});
