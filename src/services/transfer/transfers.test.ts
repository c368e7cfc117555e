import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { filter, firstValueFrom, lastValueFrom, share } from 'rxjs';
import { expect, test } from 'vitest';
import { putFile, putWiki } from '../../testing/files.ts';
import { startTestApp } from '../../testing/test-app.ts';

const PLAIN = { replace: false, compress: false, externalCore: false, externalImages: false, subWikis: false };

test('no job runs the JavaScript of an imported wiki before the user has agreed', async () => {
  const app = startTestApp();
  const { transfer } = app.connectWindow();
  const [source, folder, file, ran] = ['a.json', 'wiki', 'a.html', 'ran'].map((name) => join(app.root, name));
  const text = `exports.startup = () => require('fs').writeFileSync(${JSON.stringify(ran)}, '');`;
  putFile(source, JSON.stringify({ title: 'code', type: 'application/javascript', 'module-type': 'startup', text }));
  await lastValueFrom(transfer.import$({ source, folder }));
  const [{ id }] = app.workspaces.list;

  const exported = () => lastValueFrom(transfer.export$(id, { ...PLAIN, file }));
  await expect(exported()).rejects.toMatchObject({ code: 'wiki-untrusted' });
  await expect(transfer.reveal(file)).rejects.toMatchObject({ code: 'folder-missing' });
  expect(existsSync(ran)).toBe(false);
  app.workspaces.update(id, { isTrusted: true });
  expect(await exported()).toMatchObject({ type: 'done', result: { notes: 1 } });
  await transfer.reveal(file);
  expect(app.host.reveal).toHaveBeenCalledWith(app.root);
});

test('quitting cancels a site that waits for approval', async () => {
  const app = startTestApp();
  const { id } = app.workspaces.addFolder(putWiki(join(app.root, 'wiki'), { 'tiddlers/A.tid': 'title: A' }));
  const options = { folder: join(app.root, 'site'), filter: 'A', interactive: false };
  const events$ = app.connectWindow().transfer.publish$(id, options).pipe(share());
  const ended = expect(lastValueFrom(events$)).rejects.toMatchObject({ code: 'cancelled' });
  await firstValueFrom(events$.pipe(filter(({ type }) => type === 'review')));
  await app.lifecycle.quit();
  await ended;
  expect(readdirSync(app.root).sort()).toEqual(['data', 'wiki']);
});
