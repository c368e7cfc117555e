import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import manifest from '../../../package.json' with { type: 'json' };
import { tempFolder } from '../../testing/temp-folder.ts';
import { claimScheme } from './claim-scheme.ts';

const desktopOn = (platform) => ({
  electron: { app: { setAsDefaultProtocolClient: vi.fn() } },
  rockpool: { logs: { app: console.error } },
  launch: { platform, command: ['program', '--data-dir=/data'] },
});

test.runIf(process.platform === 'linux')('on Linux, only the scheme that was asked for is claimed', async () => {
  const home = tempFolder();
  for (const name of ['HOME', 'XDG_CONFIG_HOME', 'XDG_DATA_HOME']) vi.stubEnv(name, home);
  onTestFinished(() => void vi.unstubAllEnvs());
  const desktop = desktopOn('linux');
  for (const scheme of ['rockpool', 'tidgi']) claimScheme(desktop, scheme);
  await expect
    .poll(() => readFileSync(join(home, 'mimeapps.list'), 'utf8').match(/.*=.*/g))
    .toEqual([`x-scheme-handler/tidgi=${manifest.desktopName}`]);
  expect(desktop.electron.app.setAsDefaultProtocolClient).not.toHaveBeenCalled();
});

test.each(['darwin', 'win32'])('on %s, Electron claims it, with the link after every switch', (platform) => {
  const desktop = desktopOn(platform);
  claimScheme(desktop, 'rockpool');
  expect(desktop.electron.app.setAsDefaultProtocolClient.mock.calls).toEqual([
    ['rockpool', 'program', ['--data-dir=/data', '--']],
  ]);
});
