import { Given, Then, When, type DataTable } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import { cpSync, existsSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { EDITIONS } from '../../src/testing/command.ts';
import { filesUnder, fingerprintOf, putFile, putWiki } from '../../src/testing/files.ts';
import { eventually } from '../support/driver.ts';
import { expand, loggedText, pathOf, type World } from '../support/world.ts';

const defaultTiddlers = (list: string) => ({
  'tiddlers/$__DefaultTiddlers.tid': `title: $:/DefaultTiddlers\n\n${list}`,
});
const filesHolding = (folder: string, text: string) =>
  filesUnder(folder).filter((name) => readFileSync(join(folder, name), 'utf8').includes(text));

Given('a wiki {string} that opens on {string} saying {string}', function (this: World, name, title, text) {
  putWiki(pathOf(this, name), {
    ...defaultTiddlers(`[[${title}]]`),
    // A click on something that is still scrolling into place would miss it.
    'tiddlers/$__config_AnimationDuration.tid': 'title: $:/config/AnimationDuration\n\n0',
    [`tiddlers/${title}.tid`]: `title: ${title}\n\n${expand(this, text)}`,
  });
});

Given('{string} uses the plugins {string}', function (this: World, name, list: string) {
  const path = pathOf(this, `${name}/tiddlywiki.info`);
  const info = JSON.parse(readFileSync(path, 'utf8')) as object;
  putFile(path, JSON.stringify({ ...info, plugins: list.split(' ').filter(Boolean) }));
});

Given('these files:', function (this: World, table: DataTable) {
  for (const [name, content] of table.raw()) putFile(pathOf(this, name), expand(this, content));
});

Given('the file {string} holds:', function (this: World, name, content) {
  putFile(pathOf(this, name), content.replaceAll('{root}', this.app.root));
});

Given('{string} has {int} more notes tagged {string}', function (this: World, name, count, tag) {
  for (let number = 1; number <= count; number++) {
    putFile(
      pathOf(this, `${name}/tiddlers/Note ${number}.tid`),
      `tags: ${tag}\ntitle: Note ${number}\n\nText of note ${number}`,
    );
  }
});

Given('a copy of the edition {string}', function (this: World, name) {
  cpSync(join(EDITIONS, name), pathOf(this, name), { recursive: true });
  this.memory.set(name, fingerprintOf(pathOf(this, name)));
});

Then('no byte in {string} has changed', function (this: World, name) {
  assert.deepEqual(fingerprintOf(pathOf(this, name)), this.memory.get(name));
});

When('another program writes {string} to {string}', function (this: World, content, name) {
  putFile(pathOf(this, name), expand(this, content));
});

When('another program replaces {string} with {string} in {string}', function (this: World, from, to, name) {
  const before = readFileSync(pathOf(this, name), 'utf8');
  assert.ok(before.includes(from));
  putFile(pathOf(this, name), before.replace(from, expand(this, to)));
});

When('another program deletes {string}', function (this: World, name) {
  rmSync(pathOf(this, name), { recursive: true });
});

When('another program moves {string} to {string}', function (this: World, from, to) {
  renameSync(pathOf(this, from), pathOf(this, to));
});

Then('the file {string} contains {string}', function (this: World, name, text) {
  return eventually(() => {
    const content = readFileSync(pathOf(this, name), 'utf8');
    assert.ok(content.includes(expand(this, text)), `It holds: ${content}`);
  });
});

Then('the files in {string} that contain {string} are {string}', function (this: World, name, text, list) {
  return eventually(() => assert.equal(filesHolding(pathOf(this, name), expand(this, text)).join(', '), list));
});

Then('no file in {string} contains {string}', function (this: World, name, text) {
  return eventually(() => assert.deepEqual(filesHolding(pathOf(this, name), text), []));
});

Then('{string} exists', function (this: World, name) {
  return eventually(() => assert.ok(existsSync(pathOf(this, name))));
});

Then('{string} does not exist', function (this: World, name) {
  return eventually(() => assert.ok(!existsSync(pathOf(this, name))));
});

Then('a log says {string}', function (this: World, text) {
  return eventually(() => assert.ok(loggedText(this).includes(text), loggedText(this)));
});
