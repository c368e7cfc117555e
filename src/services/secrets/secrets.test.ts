import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder } from '../../testing/files.ts';
import { tempFolder } from '../../testing/temp-folder.ts';
import { Logs } from '../logs/logs.ts';
import { Secrets } from './secrets.ts';

const reversing = {
  isAvailable: async () => true,
  encrypt: async (text) => Buffer.from(text).reverse(),
  decrypt: async (bytes) => Buffer.from(bytes).reverse().toString(),
};

test.each([
  ['with', reversing],
  ['without', undefined],
])('%s encryption, a secret is kept in a private file and out of the logs', async (_how, encryption) => {
  const folder = tempFolder();
  await new Secrets(folder, encryption, new Logs(folder)).set('key', 'hush-hush');
  const logs = new Logs(folder);
  const secrets = new Secrets(folder, encryption, logs);
  expect(await secrets.get('key')).toBe('hush-hush');
  expect(readFileSync(join(folder, 'secrets.json'), 'utf8').includes('hush-hush')).toBe(!encryption);
  if (process.platform !== 'win32') expect(statSync(join(folder, 'secrets.json')).mode & 0o777).toBe(0o600);
  logs.app('error', 'refused hush-hush\nfake entry');
  await logs.close();
  expect(readFileSync(join(folder, 'rockpool.log'), 'utf8')).toMatch(
    /^\S+ ERROR refused \[secret\]\n {2}fake entry\n$/,
  );
  await secrets.set('key', null);
  expect([secrets.has('key'), await secrets.get('constructor')]).toEqual([false, undefined]);
});

test('a damaged file is set aside, its whole secrets are saved, and it is not quoted', async () => {
  const folder = tempFolder();
  const [path, logs, told] = [join(folder, 'secrets.json'), new Logs(folder), []];
  const secrets = new Secrets(folder, undefined, logs, (notice) => told.push(notice));
  for (const name of ['first', 'git "second"', 'third']) await secrets.set(name, 'hush-hush');
  writeFileSync(path, readFileSync(path).fill(0, 0, 12).subarray(0, -8));
  expect(['first', 'git "second"', 'third'].map((name) => secrets.has(name))).toEqual([true, true, false]);
  expect(told).toEqual([{ code: 'secrets-salvaged', details: { path, aside: expect.any(String), count: 2 } }]);
  await logs.close();
  expect(filesUnder(folder)).toEqual(['secrets.json', expect.stringContaining('secrets.json.damaged-')]);
});

test('a newer file is refused and unchanged, whatever its shape', () => {
  const folder = tempFolder();
  writeFileSync(join(folder, 'secrets.json'), '{"version":2,"vault":[]}');
  expect(() => new Secrets(folder, undefined, new Logs(folder)).has('key')).toThrow('newer Rockpool');
  expect(filesUnder(folder)).toEqual(['secrets.json']);
});
