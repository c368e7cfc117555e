import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { electronDouble } from '../../testing/electron-double.ts';
import { doInstallerStep } from './squirrel.ts';

vi.mock('node:child_process', () => ({ spawnSync: vi.fn() }));
beforeEach(() => void vi.mocked(spawnSync).mockClear());

const PROGRAM = resolve('/apps/rockpool_app/app-1.0.0/rockpool.exe');
const UPDATER = resolve('/apps/rockpool_app/Update.exe');

test.each([
  ['--squirrel-install', true, [[UPDATER, ['--createShortcut=rockpool.exe']]]],
  ['--squirrel-updated', true, [[UPDATER, ['--createShortcut=rockpool.exe']]]],
  ['--squirrel-obsolete', true, []],
  ['--squirrel-firstrun', false, []],
])('%s ends the run: %s', (event, ends, spawned) => {
  const { app } = electronDouble().electron;
  expect(doInstallerStep(app, PROGRAM, [event, '1.0.0'])).toBe(ends);
  expect(vi.mocked(spawnSync).mock.calls).toEqual(spawned);
  expect(app.removeAsDefaultProtocolClient).not.toHaveBeenCalled();
});

test('uninstalling leaves no shortcut, link handler or login item behind', () => {
  const { app } = electronDouble().electron;
  expect(doInstallerStep(app, PROGRAM, ['--squirrel-uninstall', '1.0.0'])).toBe(true);
  expect(spawnSync).toHaveBeenCalledExactlyOnceWith(UPDATER, ['--removeShortcut=rockpool.exe']);
  expect(app.removeAsDefaultProtocolClient).toHaveBeenCalledWith('rockpool', PROGRAM, ['--']);
  expect(app.removeAsDefaultProtocolClient).toHaveBeenCalledWith('tidgi', PROGRAM, ['--']);
  expect(app.setLoginItemSettings).toHaveBeenCalledWith({ openAtLogin: false });
});
