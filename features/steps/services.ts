import { Given, Then, When } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import { basename } from 'node:path';
import type { Served } from '../../src/testing/command.ts';
import { startRybbit, type Rybbit } from '../../src/testing/rybbit.ts';
import { eventually } from '../support/driver.ts';
import type { World } from '../support/world.ts';

const rybbitOf = ({ memory }: World) => memory.get('rybbit') as Rybbit;

Given('a Rybbit server for the site {string} with the key {string}', async function (this: World, site, key) {
  const rybbit = await startRybbit(site, key);
  this.memory.set('rybbit', rybbit);
  this.cleanUps.push(rybbit.close);
});

When('I set {string} to the Rybbit server', async function (this: World, label) {
  await this.app.page.getByLabel(label).fill(rybbitOf(this).url);
  await this.app.page.keyboard.press('Enter');
});

Then('Rybbit has received nothing', function (this: World) {
  assert.deepEqual(rybbitOf(this).requests, []);
});

Then('Rybbit has accepted these events: {string}', function (this: World, list) {
  const accepted = () => new Set(rybbitOf(this).events.map(({ name }) => name));
  return eventually(() => assert.deepEqual([...accepted()].sort(), list.split(' ').sort()));
});

Then('nothing that Rybbit received contains {string}', async function (this: World, marker) {
  const { root, isDesktop } = this.app;
  const received = JSON.stringify(rybbitOf(this).requests).toLowerCase();
  const keysOf = ({ url, token, api }: Served) => [token, new URL(url).pathname.split('/')[1], basename(api)];
  const keys = isDesktop ? [new URL((await this.app.view(this.app.main)).url()).host] : keysOf(this.app.served);
  for (const secret of [marker, root, ...keys]) {
    assert.ok(!received.includes(secret.toLowerCase()), `${secret} is in ${received}`);
  }
});

Then('the preferences show each request that Rybbit received last', function (this: World) {
  return eventually(async () => {
    const shown = await this.app.page.getByRole('region', { name: 'What was sent' }).innerText();
    const bodies = shown
      .split('\n')
      .filter((line) => line.startsWith('{'))
      .reverse();
    assert.ok(bodies.length > 0);
    assert.deepEqual(
      bodies,
      rybbitOf(this)
        .requests.map(({ body }) => body)
        .slice(-bodies.length),
    );
  });
});

Then(
  'a program can read {string} by the HTTP API with the new token, and not without',
  async function (this: World, title) {
    const { page } = this.app;
    const token = await page.getByRole('region', { name: 'The new token' }).innerText();
    const url = `${/http\S+/.exec(await page.getByText('Listening at').innerText())?.[0]}/recipes/default/tiddlers/${title}`;
    assert.equal((await fetch(url)).status, 401);
    assert.equal((await (await fetch(url, { headers: { Authorization: `Bearer ${token}` } })).json()).title, title);
  },
);
