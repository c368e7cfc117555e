import { expect, test } from 'vitest';
import { openWiki, snapshot, TestWiki, tid } from '../../testing/wiki-harness.ts';

const startup = (body, options = 'exports.after = ["startup"];') => ({
  'module.js': `/*\\\ntitle: $:/module.js\ntype: application/javascript\nmodule-type: startup\n\\*/
    ${options} exports.startup = function (done) { ${body} };`,
});
const onChangeOf = (title, body) =>
  startup(`$tw.wiki.addEventListener("change", function (changes) { if (changes["${title}"]) { ${body} } });`);

test('what a plugin changes is saved and announced, apart from state, and respells no other field', async () => {
  const wiki = await openWiki({
    ...onChangeOf(
      'Go',
      `$tw.wiki.addTiddler(new $tw.Tiddler($tw.wiki.getTiddler("A"), {text: "by plugin"}));
       $tw.wiki.addTiddler({title: "$:/temp/x"}); $tw.wiki.addTiddler({title: "$:/state/x"});
       $tw.wiki.deleteTiddler("B");`,
    ),
    'A.tid': tid('A', 'one', 'created: 2020\ntags: [[x]]'),
    'B.tid': tid('B', ''),
  });
  const heard = await wiki.listen('view');
  await wiki.save({ title: 'Go' });
  await expect.poll(() => heard.map(({ title }) => title).sort()).toEqual(['A', 'B']);
  expect(wiki.files()).toEqual(['A.tid', 'Go.tid', 'module.js']);
  expect(wiki.read('A.tid')).toBe('created: 2020\ntags: [[x]]\ntitle: A\n\nby plugin');
});

test('a plugin’s quick run of edits is not set back by older news, and is merged with it', async () => {
  const wiki = await openWiki({
    ...onChangeOf(
      'Go',
      `var left = 50, fs = require("fs"), file = $tw.boot.wikiTiddlersPath + "/Count.tid";
       fs.writeFileSync(file, "title: Count\\ntags: outside\\n\\n0");
       (function count() {
         var old = $tw.wiki.getTiddler("Count");
         $tw.wiki.addTiddler(new $tw.Tiddler(old, {text: String(Number(old.fields.text) + 1)}));
         if (--left > 0) setTimeout(count, 4); else $tw.wiki.addTiddler({title: "Done"});
       })();`,
    ),
    'Count.tid': tid('Count', '0'),
  });
  await wiki.save({ title: 'Go' });
  await expect.poll(() => wiki.get('Done')).not.toBeNull();
  await wiki.close();
  expect(wiki.read('Count.tid')).toBe('tags: outside\ntitle: Count\n\n50');
  expect(wiki.files()).toEqual(['Count.tid', 'Done.tid', 'Go.tid', 'module.js']);
});

test('what start-up changes or deletes is not written', async () => {
  const wiki = new TestWiki({
    ...startup(
      '$tw.wiki.addTiddler({title: "Made"}); $tw.wiki.deleteTiddler("A"); $tw.wiki.setText("B", "text", null, "x");',
    ),
    'A.tid': tid('A', ''),
    'B.tid': tid('B', ''),
  });
  const before = snapshot(wiki.folder);
  expect(await (await wiki.open()).worker.notes.filter('[!is[system]]')).toEqual(['B', 'Made']);
  await wiki.close();
  expect(snapshot(wiki.folder)).toEqual(before);
});

test('files that change while TiddlyWiki starts are seen', async () => {
  const wiki = new TestWiki({ 'A.tid': tid('A', 'one'), 'B.tid': tid('B', '') });
  const path = (name) => JSON.stringify(wiki.path(name));
  const script = `var fs = require("fs");
    fs.writeFileSync(${path('A.tid')}, "title: A\\n\\ntwo"); fs.renameSync(${path('B.tid')}, ${path('B.tid~')});
    setTimeout(done, 0);`;
  wiki.write(startup(script, 'exports.synchronous = false;'));
  await wiki.open();
  await expect.poll(() => wiki.worker.notes.filterNotes('[!is[system]]')).toEqual([{ title: 'A', text: 'two' }]);
});

test('a module that breaks the core’s start-up gives its name and its reason, and the wiki still closes', async () => {
  const wiki = new TestWiki({
    'i.tid': tid(
      '$:/i.js',
      'exports.Broken = function () { throw new Error("no luck"); };',
      'type: application/javascript\nmodule-type: indexer',
    ),
  }).begin();
  await expect(wiki.inner.ready).rejects.toThrow('$:/i.js: no luck');
  await expect(wiki.close()).resolves.toBeUndefined();
});

test('the worker goes on answering while it parses every note for a filter', async () => {
  const notes = Array.from({ length: 3000 }, (_, n) => ({
    title: `n${n}`,
    text: `[[n${n + 1}]] ${'word '.repeat(200)}`,
  }));
  const wiki = await openWiki({ 'all.json': JSON.stringify(notes) });
  const { running } = await wiki.inner.started();
  const missing = running.filterInSteps('[all[missing]]');
  const saved = wiki.save({ title: 'Late', text: '[[Nowhere]]' });
  expect(await Promise.race([missing, wiki.worker.life.ping().then(() => 'answered')])).toBe('answered');
  await saved;
  expect(await missing).toContain('n3000');
  expect(await wiki.worker.notes.filter('[all[missing]sort[]]')).toEqual(['n3000', 'Nowhere']);
});
