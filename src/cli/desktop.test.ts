import { once } from 'node:events';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { REPOSITORY, runCommand, startCommand } from '../testing/command.ts';
import { tempFolder, writeFiles } from '../testing/temp-folder.ts';
import { electronArguments, findElectron } from './desktop.ts';

/** A stand-in for the electron package, whose install script leaves a file where the binary would be. */
function machine(changes) {
  const install = `const fs = require('node:fs'); process.chdir(__dirname);
    fs.mkdirSync('dist'); fs.writeFileSync('dist/binary', ''); fs.writeFileSync('path.txt', 'binary');`;
  const electronPackage = writeFiles(tempFolder(), { 'install.js': install });
  return {
    platform: 'linux',
    env: { DISPLAY: ':0' },
    electronPackage,
    isReachable: vi.fn(async () => true),
    ...changes,
  };
}

test('the binary is downloaded once', async () => {
  const desktop = machine();
  const found = { binary: join(desktop.electronPackage, 'dist', 'binary') };
  expect([await findElectron(desktop, vi.fn()), await findElectron(desktop, vi.fn())]).toEqual([found, found]);
  expect(desktop.isReachable).toHaveBeenCalledOnce();
});

test.each([
  [{ env: {} }, 'there is no display'],
  [{ electronPackage: undefined }, 'Electron is not installed'],
  [{ isReachable: async () => false }, 'Electron could not be downloaded'],
])('no download is started with %o', async (changes, reason) => {
  const tell = vi.fn();
  expect(await findElectron(machine(changes), tell)).toEqual({ reason });
  expect(tell).not.toHaveBeenCalled();
});

/** A runtime whose program writes down its arguments, one a line. */
function runtime(program = 'electron') {
  const folder = writeFiles(tempFolder(), { [program]: '#!/bin/sh\nprintf "%s\\n" "$@" > "$0.args"\n' });
  chmodSync(join(folder, program), 0o755);
  return { folder, binary: join(folder, program) };
}

test.each([
  ['linux', 'electron'],
  ['darwin', 'Electron.app/Contents/MacOS/Electron'],
  ['win32', 'electron.exe'],
])('on %s, the runtime that the environment names is used, and nothing is downloaded', async (platform, program) => {
  const { folder, binary } = runtime(program);
  const desktop = machine({ platform, env: { DISPLAY: ':0', ELECTRON_OVERRIDE_DIST_PATH: folder } });
  expect(await findElectron(desktop, vi.fn())).toEqual({ binary });
  expect(await findElectron({ ...desktop, electronPackage: undefined }, vi.fn())).toEqual({ binary });
  expect(await findElectron({ ...desktop, packagedApp: 'own' }, vi.fn())).toEqual({ binary: 'own' });
  expect(desktop.isReachable).not.toHaveBeenCalled();
});

test('only root goes without the sandbox, and a package is not told where its app is', () => {
  expect(electronArguments('/clone/dist', ['/wiki'], false)).toEqual(['/clone', '/wiki']);
  expect(electronArguments('/clone/dist', ['/wiki'], true)).toEqual(['/clone', '--no-sandbox', '/wiki']);
  expect(electronArguments('/app/resources/app.asar/dist', ['/wiki'], false)).toEqual(['/wiki']);
});

const withRuntime = (folder) => ({ env: { DISPLAY: ':0', SSH_CONNECTION: '', ELECTRON_OVERRIDE_DIST_PATH: folder } });

test('a path that holds no runtime is an error, and not a reason to use the browser', async () => {
  const { folder, binary } = runtime();
  for (const wrong of [join(folder, 'missing'), binary]) {
    expect(await runCommand(['--data-dir', tempFolder()], withRuntime(wrong))).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining(`ELECTRON_OVERRIDE_DIST_PATH names ${wrong}, but there is no program`),
    });
  }
});

test.runIf(process.platform === 'linux')('Chromium’s switches reach Electron, and no other command', async () => {
  const { folder, binary } = runtime();
  const data = tempFolder();
  const args = ['--disable-gpu', 'rockpool://A/', '--host-resolver-rules', 'MAP * ~NOTFOUND', '--data-dir', data];
  expect(await runCommand(args, withRuntime(folder))).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(readFileSync(`${binary}.args`, 'utf8').trim().split('\n')).toEqual([
    REPOSITORY,
    ...(process.geteuid() === 0 ? ['--no-sandbox'] : []),
    '--disable-gpu',
    '--host-resolver-rules=MAP * ~NOTFOUND',
    `--data-dir=${data}`,
    'rockpool://A/',
  ]);
  expect(await runCommand(['query', data, 'A', '--disable-gpu'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--disable-gpu is for the desktop app, not for query'),
  });
});

test.runIf(process.platform === 'linux')(
  'however often the command is told to stop, the app is told once',
  async () => {
    const { folder, binary } = runtime();
    const script = ['#!/bin/sh', `trap 'echo TERM' TERM`, 'echo ready', 'until [ -e "$0.saved" ]; do sleep 0.02; done'];
    writeFileSync(binary, script.join('\n'));
    const { child, firstLine, ended } = startCommand(['--data-dir', tempFolder()], withRuntime(folder));
    await firstLine;
    child.kill('SIGINT');
    await once(child.stdout, 'data');
    child.kill('SIGHUP');
    await expect.poll(() => readFileSync(`/proc/${child.pid}/status`, 'utf8')).toMatch(/^ShdPnd:\s0+$/m);
    writeFileSync(`${binary}.saved`, '');
    expect(await ended).toEqual({ status: 0, stdout: 'ready\nTERM\n', stderr: '' });
  },
);
