import { expect, test } from 'vitest';
import { filesUnder } from '../../testing/files.ts';
import { tempFolder } from '../../testing/temp-folder.ts';
import { logFiles, problemReport, readLogEnd } from './log-reader.ts';
import { Logs } from './logs.ts';

test('a wiki logs under its name, and its log rotates and keeps three older parts', async () => {
  const folder = tempFolder();
  const logs = new Logs(folder);
  const log = logs.wiki({ id: 'w1', name: '../My 日記' });
  for (let number = 1; number <= 1200; number++) log('info', `${number} ${'x'.repeat(9000)}`);
  log('error', 'the last word');
  await logs.close();
  const name = 'wiki--My-日記-w1.log';
  expect(filesUnder(folder)).toEqual([name, `${name}.1`, `${name}.2`, `${name}.3`]);
  expect(await logFiles(folder)).toEqual([name]);
  expect(await readLogEnd(folder, name)).toMatch(/^\d{4}-.*the last word\n$/s);
  expect(await readLogEnd(folder, `../${name}`)).toBe('');
  expect(await problemReport(folder, 'browser')).toMatch(/^Rockpool .*\n\n\S+ ERROR the last word$/);
});
