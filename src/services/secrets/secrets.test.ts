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

test('a damaged file is set aside, and not quoted in the log', async () => {
  const folder = tempFolder();
  writeFileSync(join(folder, 'secrets.json'), 'hush-hush');
  const logs = new Logs(folder);
  expect(new Secrets(folder, undefined, logs).has('key')).toBe(false);
  await logs.close();
  expect(filesUnder(folder)).toEqual(['rockpool.log', expect.stringContaining('secrets.json.damaged-')]);
  expect(readFileSync(join(folder, 'rockpool.log'), 'utf8')).not.toContain('hush');
});
