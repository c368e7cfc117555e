import { Given, Then, When } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import { putFile } from '../../src/testing/files.ts';
import { pathOf, type World } from '../support/world.ts';

/** A module in the wiki itself, so that it is in place before the view's first request, on either host. */
const GATE = `/*\\
title: $:/gate.js
type: application/javascript
module-type: startup
\\*/
exports.platforms = ['browser'];
exports.before = ['startup'];
exports.startup = () => {
  const { fetch } = window;
  const opened = new Promise((resolve) => window.addEventListener('open-gate', resolve));
  window.fetch = async (address, options) => {
    if (String(address).startsWith('notes/')) await opened;
    return fetch(address, options);
  };
};
`;

Given(
  'the view of {string} is kept waiting for the notes that come after its first paint',
  function (this: World, name) {
    putFile(pathOf(this, `${name}/tiddlers/gate.js`), GATE);
  },
);

When('the other notes are let through', async function (this: World) {
  await (await this.app.view()).evaluate(() => window.dispatchEvent(new Event('open-gate')));
});

Then('the wiki says {string}, and has neither {string} nor {string}', async function (this: World, notice, one, other) {
  const view = await this.app.view();
  assert.deepEqual(
    await view.evaluate(`${JSON.stringify([one, other])}.filter((it) => $tw.wiki.tiddlerExists(it))`),
    [],
  );
  assert.equal(await view.locator('#rockpool-notice').innerText(), notice);
});
