import { Given, Then, When, type DataTable } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { ConversationStore } from '../../src/services/agent/store/conversation-store.ts';
import { startModelServer, type ModelServer, type ScriptedReply } from '../../src/testing/agent-model.ts';
import { REPOSITORY, runCommand } from '../../src/testing/command.ts';
import { eventually } from '../support/driver.ts';
import { expand, noteFrame, pathOf, type World } from '../support/world.ts';

const ONE_PIXEL = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';

const modelOf = ({ memory }: World) => memory.get('model') as ModelServer;
const button = ({ app }: World, name: string) => app.page.getByRole('button', { name, exact: true });
const field = ({ app }: World, label: string) =>
  app.page.getByLabel(label, { exact: true }).and(app.page.locator('input, textarea'));
const messages = ({ app }: World) => app.page.getByRole('list', { name: 'Messages' });

/** A row of the script: what the model does, and with what. Anything else in the first column names a tool. */
function replyOf(what: string, text: string): ScriptedReply {
  if (what === 'say') return { text };
  if (what === 'fail') return { status: Number(text), headers: { 'retry-after': '0' } };
  if (what === 'say and hang') return { text, breaks: 'hang' };
  if (what === 'say and drop') return { text, breaks: 'drop' };
  return { calls: [[what, text]] };
}

Given('a model that will:', async function (this: World, table: DataTable) {
  if (!modelOf(this)) {
    this.memory.set('model', await startModelServer());
    this.cleanUps.push(modelOf(this).close);
  }
  const { script, url } = modelOf(this);
  script.push(...table.raw().map(([what, text]) => replyOf(what, text.replaceAll('{model}', url))));
});

When('I go to the agent', async function (this: World) {
  await this.app.page.getByRole('navigation').getByRole('button', { name: 'Agent', exact: true }).click();
});

async function fillProvider(world: World, service: string) {
  const { page } = world.app;
  await button(world, 'Add a provider').click();
  await page.getByRole('combobox', { name: 'Service' }).click();
  await page.getByRole('option', { name: service, exact: true }).click();
  await field(world, 'Address').fill(modelOf(world).url);
  await field(world, 'API key').fill('sk-scenario');
}

When('I begin to add that model as {string}', function (this: World, service) {
  return fillProvider(this, service);
});

Given('I have connected that model as {string}', async function (this: World, service) {
  await fillProvider(this, service);
  await field(this, 'Models').fill('small');
  await button(this, 'Save').click();
  await this.app.page.getByRole('dialog').waitFor({ state: 'detached' });
});

When('I pick the listed model {string}', async function (this: World, name) {
  await field(this, 'Models').click();
  await this.app.page.getByRole('option', { name }).click();
});

When('I give the reference MCP server as the command', async function (this: World) {
  const script = join(REPOSITORY, 'node_modules/@modelcontextprotocol/server-everything/dist/index.js');
  await field(this, 'Command').fill(`"${process.execPath}" "${script}"`);
});

When('I tell the agent {string}', async function (this: World, text) {
  await field(this, 'Message').fill(expand(this, text));
  await button(this, 'Send').click();
});

Then('the agent has finished, saying {string}', async function (this: World, text) {
  await messages(this).getByText(text).last().waitFor();
  await button(this, 'Send').waitFor();
});

Then('the conversation holds {string} {int} time(s)', function (this: World, text, times) {
  return eventually(async () => assert.equal((await messages(this).innerText()).split(text).length - 1, times));
});

Then('the card {string} shows {string}', async function (this: World, name, text) {
  await this.app.page.getByRole('group', { name }).getByText(text).first().waitFor();
});

When('I open the call {string}', async function (this: World, name) {
  await messages(this).getByRole('button', { name }).first().click();
});

When('I follow {string} in the conversation', async function (this: World, name) {
  await messages(this).getByRole('link', { name, exact: true }).click();
});

When('I open the conversation {string}', async function (this: World, name) {
  await this.app.page.getByRole('region', { name: 'Conversations' }).getByRole('button', { name }).click();
});

When('I open the pie of the context', async function (this: World) {
  await this.app.page.getByRole('button', { name: /^Context: \d+% used$/ }).click();
});

When('I attach a picture for the agent', async function (this: World) {
  const picture = { name: 'dot.png', mimeType: 'image/png', buffer: Buffer.from(ONE_PIXEL, 'base64') };
  await this.app.page.locator('main input[type=file]').setInputFiles(picture);
  await this.app.page.getByText('dot.png').waitFor();
});

When('I select the text of the note {string} with the mouse', async function (this: World, title) {
  await (
    await noteFrame(this, title)
  )
    .locator('.tc-tiddler-body p')
    .first()
    .click({ clickCount: 3, position: { x: 10, y: 10 } });
});

Then('the model was last told {string}', function (this: World, text) {
  return eventually(() => assert.ok(modelOf(this).heard().includes(expand(this, text)), modelOf(this).heard()));
});

Then('the model was not told {string}', function (this: World, text) {
  assert.ok(!modelOf(this).heard().includes(text));
});

Then('the model was offered {int} tools', function (this: World, count) {
  assert.equal(modelOf(this).offered().length, count);
});

Given('I note what the page loads', function (this: World) {
  const loaded: string[] = [];
  this.memory.set('loaded', loaded);
  this.app.page.on('request', (request) => loaded.push(request.url()));
});

Then('nothing in the reply has run or been loaded', async function (this: World) {
  assert.deepEqual(
    (this.memory.get('loaded') as string[]).filter((url) => url.includes('beacon')),
    [],
  );
  assert.equal(await this.app.page.evaluate(() => 'hasRun' in window), false);
  const active =
    'img:not([alt="dot.png"]), script, iframe, form, input, style, p[style], [onerror], [href^="javascript"]';
  assert.equal(await messages(this).locator(active).count(), 0);
});

When('I ask about {string} in a terminal, with --yes: {string}', async function (this: World, name, prompt) {
  const env = { ...this.app.env, ROCKPOOL_AI_BASE_URL: modelOf(this).url, ROCKPOOL_AI_MODEL: 'small' };
  const args = ['ask', pathOf(this, name), prompt, '--yes', '--data-dir', this.app.dataFolder];
  const { status, stderr } = await runCommand(args, { env });
  assert.equal(status, 0, stderr);
});

Given('a conversation {string} of {int} messages about {string}', function (this: World, title, count, name) {
  const store = new ConversationStore(this.app.dataFolder, 'command');
  const choices = { definitionId: 'general', handlerId: null, model: null };
  const place = { id: 'long', parentId: null, folder: pathOf(this, name), origin: 'app' as const };
  store.saveInfo({ ...choices, ...place, title, status: 'idle', updatedAt: 1, usage: null });
  for (let number = 1; number <= count; number++) {
    const common = { id: `m${number}`, round: number >> 1, createdAt: number };
    const text = `Line ${number}.${'\n\nMore **words**.'.repeat(number % 4)}`;
    store.save(
      'long',
      number % 2
        ? { ...common, role: 'user', text, attachments: [] }
        : { ...common, role: 'assistant', text, state: 'done', format: 'markdown' },
    );
  }
  store.close();
});

Then('{string} is in view, among fewer than {int} rows', function (this: World, text, most) {
  return eventually(async () => {
    const [list, row] = [
      await messages(this).boundingBox(),
      await messages(this).getByText(text).boundingBox({ timeout: 1000 }),
    ];
    assert.ok(list && row && row.y >= list.y && row.y + row.height <= list.y + list.height);
    assert.ok((await messages(this).getByRole('listitem').count()) < most);
  });
});

When('I scroll the conversation to its start', async function (this: World) {
  await messages(this).evaluate((list) => list.scrollTo({ top: 0 }));
});
