import { readFileSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { tempFolder } from '../../testing/temp-folder.ts';
import { cachePathOf, IndexFile } from './index-db.ts';

async function indexWithOneText() {
  const cache = tempFolder();
  const index = new IndexFile(cache, '/wiki');
  onTestFinished(() => index.close());
  await index.use((db) => db.prepare("INSERT INTO texts VALUES (1, 'kept')").run());
  index.close();
  const texts = () => index.use((db) => db.prepare('SELECT text FROM texts').pluck().all());
  return { index, texts, path: cachePathOf(cache, '/wiki', 'index') };
}

test.each([
  ['at its start', () => 0],
  ['where only a query finds it', (bytes) => bytes.indexOf('kept') - (bytes.indexOf('kept') % 4096)],
])('an index that is damaged %s starts again', async (_where, placeIn) => {
  const { texts, path } = await indexWithOneText();
  const bytes = readFileSync(path);
  writeFileSync(path, bytes.fill(0xff, placeIn(bytes), placeIn(bytes) + 100));
  expect(await texts()).toEqual([]);
});

test('any other fault is passed on, and the index is kept', async () => {
  const { index, texts } = await indexWithOneText();
  await expect(index.use((db) => db.prepare('SELECT * FROM nowhere'))).rejects.toThrow('no such table');
  expect(await texts()).toEqual(['kept']);
});
