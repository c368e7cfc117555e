import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { runCommand } from '../../testing/command.ts';
import { putFile } from '../../testing/files.ts';
import { PLAIN_GIT, syncDevice, twoDevices } from '../../testing/git-devices.ts';
import { startTestApp, type TestApp } from '../../testing/test-app.ts';
import { tempFolder } from '../../testing/temp-folder.ts';

beforeEach(() => void Object.entries(PLAIN_GIT).forEach(([name, value]) => vi.stubEnv(name, value)));
afterEach(() => void vi.unstubAllEnvs());

const macro = (word: string): string =>
  `title: $:/word.js\ntype: application/javascript\nmodule-type: macro\n\nexports.name = "word"; exports.params = []; exports.run = () => "${word}";`;

test('code that a command syncs in runs in no command, job or worker until it is allowed', async () => {
  const root = tempFolder();
  const { a, b } = await twoDevices(root, {
    'tiddlers/word.tid': macro('trusted'),
    'tiddlers/Plan.tid': 'title: Plan\n\n<<word>>',
  });
  const run = (...args: string[]): ReturnType<typeof runCommand> =>
    runCommand([...args, '--data-dir', join(root, 'data')]);
  putFile(join(a, 'tiddlers/word.tid'), macro('arrived'));
  await syncDevice(a);
  expect((await run('sync', b)).stderr).toMatch(/\$:\/word\.js.*rockpool trust/);
  const rendered = await Promise.all(
    ['text', 'markdown'].map((format) => run('render', b, 'Plan', '--format', format)),
  );
  for (const { stdout, stderr } of rendered)
    expect([stdout.trim(), stderr]).toEqual(['trusted', expect.stringContaining('$:/word.js')]);
  expect((await run('trust', b)).stdout).toBe('changed: $:/word.js\n');

  const app: TestApp = startTestApp(root);
  const { id } = app.workspaces.addFolder(b);
  const word = async (): Promise<string> => (await app.wikis.of(id).notes.render('Plan', 'text')).trim();
  const waiting = (): unknown => app.wikis.runner(id).status.health.waitingCode;
  expect(await word()).toBe('trusted');
  await expect.poll(waiting).toMatchObject([{ title: '$:/word.js', isNew: false }]);
  expect((await run('trust', b, '--yes')).status).toBe(0);
  await expect.poll(waiting).toBeUndefined();
  app.wikis.runner(id).reload();
  expect(await word()).toBe('arrived');
});
