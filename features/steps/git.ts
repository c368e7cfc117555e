import { Given, Then, When } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import { runCommand } from '../../src/testing/command.ts';
import { cloneDevice, gitIn, initIn, makeRemote, PLAIN_GIT } from '../../src/testing/git-devices.ts';
import { startGitServer } from '../../src/testing/git-server.ts';
import { pathOf, type World } from '../support/world.ts';

const REMOTE = 'remote.git';

function publish(world: World, name: string) {
  const folder = initIn(pathOf(world, name));
  gitIn(folder, 'add', '.');
  gitIn(folder, 'commit', '-qm', 'Start the wiki');
  gitIn(folder, 'remote', 'add', 'origin', pathOf(world, REMOTE));
  gitIn(folder, 'push', '-q', 'origin', 'main');
}

const stateButton = ({ app }: World, name: string) =>
  app.page.locator('footer').getByRole('button', { name, exact: true });

Given('{string} shares a git remote with the device {string}', function (this: World, name, other) {
  makeRemote(pathOf(this, REMOTE));
  publish(this, name);
  cloneDevice(pathOf(this, other), pathOf(this, REMOTE));
});

Given('a git server whose token is {string}', async function (this: World, token) {
  // The system's own credential helper would be asked, and might show a window.
  Object.assign(this.app.env, PLAIN_GIT);
  makeRemote(pathOf(this, REMOTE));
  const server = await startGitServer(this.app.root, token);
  this.cleanUps.push(server.close);
  this.memory.set('git address', `${server.url}/${REMOTE}`);
});

Given('the git server holds {string}', function (this: World, name) {
  publish(this, name);
});

Given('the first sync is over', async function (this: World) {
  const { page } = this.app;
  await stateButton(this, 'Synced').click();
  await page.getByText('Last synced').waitFor();
  await page.keyboard.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
});

When('the device {string} runs rockpool sync', async function (this: World, name) {
  const args = ['sync', pathOf(this, name), '--data-dir', pathOf(this, `${name} data`)];
  const { status, stderr } = await runCommand(args, { env: this.app.env });
  assert.equal(status, 0, stderr);
});

When('I enter the git server’s address', async function (this: World) {
  const field = this.app.page.getByLabel('Repository address');
  await field.fill(this.memory.get('git address') as string);
  await field.press('Enter');
});

When('I pick the version {string}', function (this: World, text) {
  return this.app.page.getByRole('radio', { name: text }).check();
});

When('I pick the oldest version', async function (this: World) {
  await this.app.page.getByRole('list', { name: 'Versions' }).getByRole('button').last().click();
});

Then('the sync state is {string}', async function (this: World, state) {
  await stateButton(this, state).waitFor();
});
