// What the host does only on macOS or Windows. The scenarios run the rest in Electron itself.
import { join } from 'node:path';
import { firstValueFrom } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { openDatabase } from '../../storage/open-database.ts';
import { REPOSITORY } from '../../testing/command.ts';
import { electronDouble } from '../../testing/electron-double.ts';
import { putWiki } from '../../testing/files.ts';
import { tempFolder } from '../../testing/temp-folder.ts';
import { startDesktop } from './desktop.ts';

const event = () => ({ preventDefault: vi.fn() });

async function launch(platform, { root = tempFolder(), beforeReady } = {}) {
  const { electron, recorded } = electronDouble();
  let rockpool;
  const starting = startDesktop(electron, {
    args: [`--data-dir=${join(root, 'data')}`, putWiki(join(root, 'Notes'))],
    command: ['/my apps/rockpool'],
    build: join(REPOSITORY, 'dist'),
    platform,
    onRunning: (running) => (rockpool = running),
  });
  beforeReady?.(electron, rockpool);
  recorded.ready();
  await starting;
  onTestFinished(async () => {
    if (electron.app.exit.mock.calls.length === 0) electron.app.quit();
    await expect.poll(() => electron.app.exit).toHaveBeenCalled();
  });
  return { electron, recorded, rockpool, root };
}

test('on macOS, a link that starts the app comes before it is ready, and waits for the window', async () => {
  const { rockpool } = await launch('darwin', {
    beforeReady: ({ app }) => app.emit('open-url', event(), 'rockpool://preferences/privacy'),
  });
  const command = await firstValueFrom(rockpool.windows.commands$({ id: 'kind=preferences', kind: 'preferences' }));
  expect(command).toMatchObject({ type: 'show-preferences', target: { section: 'privacy' } });
});

test('on macOS, the app outlives its last window, which the Dock brings back', async () => {
  const { electron, recorded } = await launch('darwin');
  const [main] = recorded.windows;
  main.emit('close', event());
  expect([main.isVisible(), electron.app.exit.mock.calls]).toEqual([false, []]);
  electron.app.emit('activate');
  expect([main.isVisible(), recorded.windows.length]).toEqual([true, 1]);
});

test.each([
  ['darwin', 1],
  ['win32', 2],
])('on %s, a click on the tray icon leaves %i windows', async (platform, count) => {
  const { recorded, rockpool } = await launch(platform);
  rockpool.views.ready$.next({ workspaceId: rockpool.windows.lastWorkspace, windowId: 'kind=main' });
  recorded.tray.emit('click');
  expect(recorded.windows).toHaveLength(count);
});

test('the wiki’s worker starts before the app is ready, and its view before the window’s page asks', async () => {
  let phases;
  const { recorded } = await launch('win32', {
    beforeReady: (_electron, { wikis }) => (phases = Object.values(wikis.statuses$.value).map(({ phase }) => phase)),
  });
  expect([phases, recorded.windows[0].contentView.addChildView.mock.calls.length]).toEqual([['starting'], 2]);
});

test('on Windows, logging out quits in good order', async () => {
  const { electron, recorded } = await launch('win32');
  const ending = event();
  recorded.windows[0].emit('query-session-end', ending);
  expect(ending.preventDefault).toHaveBeenCalled();
  await expect.poll(() => electron.app.exit).toHaveBeenCalledWith(0);
});

test.each(['darwin', 'win32'])('on %s, the system is told of links and of starting at login', async (platform) => {
  const { electron, rockpool, root } = await launch(platform);
  const dataDir = `--data-dir=${join(root, 'data')}`;
  expect(electron.app.setLoginItemSettings).not.toHaveBeenCalled();
  rockpool.preferences.set({ startAtLogin: true, handleTidgiLinks: true });
  expect(electron.app.setLoginItemSettings.mock.calls).toEqual([
    [{ openAtLogin: true, path: '/my apps/rockpool', args: [dataDir] }],
  ]);
  expect(electron.app.setAsDefaultProtocolClient.mock.calls).toEqual(
    ['rockpool', 'tidgi'].map((scheme) => [scheme, '/my apps/rockpool', [dataDir, '--']]),
  );
});

test('a start that fails says why in the system’s error box, whose words no scenario can read', async () => {
  const root = tempFolder();
  const ofNewerRelease = openDatabase(join(root, 'data', 'rockpool.db'), []);
  ofNewerRelease.pragma('user_version = 99');
  ofNewerRelease.close();
  const { electron } = await launch('win32', { root });
  const naming = expect.stringContaining(join(root, 'data', 'rockpool.db'));
  expect(electron.dialog.showErrorBox).toHaveBeenCalledWith('Rockpool', naming);
  expect(electron.app.exit).toHaveBeenCalledWith(1);
});
