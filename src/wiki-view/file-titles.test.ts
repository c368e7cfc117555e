import { expect, test } from 'vitest';
import { openView, openWiki } from '../testing/view-bench.ts';
import { giveFilesFreeTitles } from './file-titles.ts';

async function openImporter(runner, origin) {
  const view = await openView(runner, origin);
  const { $tw, wiki, send } = view;
  // Node has no FileReader.
  $tw.hooks.addHook('th-importing-file', ({ file, type, callback }) => {
    void file.text().then((text) => callback([{ title: file.name, type, text: btoa(text) }]));
    return true;
  });
  giveFilesFreeTitles($tw);
  const drop = async (name, ...contents) => {
    const files = contents.map((content) => new File([content], name, { type: 'image/png' }));
    send('tm-import-tiddlers', JSON.stringify(await new Promise((resolve) => wiki.readFiles(files, resolve))));
  };
  /** Gives the titles that an editor would link to. */
  const confirm = () => {
    send('tm-perform-import', '$:/Import');
    const titles = [...wiki.getTiddlerLinks('$:/Import')];
    wiki.deleteTiddler('$:/Import');
    return titles;
  };
  return { ...view, drop, confirm };
}

const contentsOf = (worker, titles) =>
  Promise.all(titles.map(async (title) => atob((await worker.notes.get(title)).text)));

test.each(['image.png', 'photo.png'])('pictures that are all called %s each get a note', async (name) => {
  const { worker, runner } = openWiki({});
  const [one, two] = [await openImporter(runner, 'one'), await openImporter(runner, 'two')];
  await one.drop(name, 'a');
  const titles = one.confirm();
  await one.drop(name, 'b', 'c');
  await two.drop(name, 'd');
  titles.push(...one.confirm());
  await expect.poll(() => Object.keys(two.notes())).toHaveLength(3);
  titles.push(...two.confirm());
  await Promise.all([one.sync.flush(), two.sync.flush()]);
  expect(await contentsOf(worker, titles)).toEqual(['a', 'b', 'c', 'd']);
  expect(await worker.recovery.trash()).toEqual([]);
});

test('the same file keeps its title, and one that is renamed onto another replaces it', async () => {
  const { worker, runner } = openWiki({});
  const { drop, confirm, wiki, sync } = await openImporter(runner, 'one');
  for (let time = 0; time < 2; time++) {
    await drop('logo.png', 'old');
    expect(confirm()).toEqual(['logo.png']);
  }
  await drop('logo.png', 'new');
  wiki.setText('$:/Import', 'rename-logo 2.png', undefined, 'logo.png');
  expect(confirm()).toEqual(['logo.png']);
  await sync.flush();
  const [{ id }] = await worker.recovery.trash();
  expect(await contentsOf(worker, ['logo.png', await worker.recovery.restore(id)])).toEqual(['new', 'old']);
});
