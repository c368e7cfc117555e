import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { tempFolder, writeFiles } from '../testing/temp-folder.ts';
import { findElectron } from './desktop.ts';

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
