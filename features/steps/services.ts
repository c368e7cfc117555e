import { Given, Then, When } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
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

Then('nothing that Rybbit received contains {string}', function (this: World, marker) {
  const { root, served } = this.app;
  const received = JSON.stringify(rybbitOf(this).requests).toLowerCase();
  const [, appKey] = new URL(served.url).pathname.split('/');
  for (const secret of [marker, root, served.token, appKey, served.api.split('/').at(-1)]) {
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

Given('I am watching for notifications', async function (this: World) {
  await this.app.main.evaluate(() => {
    const shown: EventTarget[] = [];
    class Recorded extends EventTarget {
      static permission = 'granted';
      constructor(title: string) {
        super();
        shown.push(Object.assign(this, { title }));
      }
    }
    Object.assign(window, { Notification: Recorded, shown });
  });
});

Then('the notifications so far are {string}', function (this: World, titles) {
  return eventually(async () =>
    assert.equal(await this.app.main.evaluate('shown.map(({ title }) => title).join(" | ")'), titles),
  );
});

When('I click the last notification', async function (this: World) {
  await this.app.main.evaluate('shown.at(-1).dispatchEvent(new Event("click"))');
});
