import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { firstValueFrom } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { emitterPortChannel } from '../../ipc/channel.ts';
import { connect } from '../../ipc/proxy.ts';
import { REPOSITORY } from '../../testing/command.ts';
import { electronDouble } from '../../testing/electron-double.ts';
import { putFile, putWiki } from '../../testing/files.ts';
import { tempFolder } from '../../testing/temp-folder.ts';
import { startDesktop } from './desktop.ts';

const BOUNDS = { x: 76, y: 0, width: 800, height: 600 };
const event = (more) => ({ preventDefault: vi.fn(), ...more });

function linkTo(page, url) {
  const connection = connect(emitterPortChannel(page.requestPort(url)));
  onTestFinished(() => connection.close());
  return connection.services;
}

async function launch({ root = tempFolder(), args, platform = 'linux', beforeReady } = {}) {
  const { electron, recorded } = electronDouble();
  const folder = putWiki(join(root, 'Notes'), { 'tiddlers/A.tid': 'title: A\n\na', 'files/a.txt': 'attached' });
  const allArgs = ['--some-chromium-switch', '--data-dir', join(root, 'data'), ...(args ?? [folder])];
  const starting = startDesktop(electron, {
    args: allArgs,
    command: ['/opt/my apps/rockpool'],
    build: join(REPOSITORY, 'dist'),
    platform,
  });
  beforeReady?.(electron);
  recorded.ready();
  await starting;
  const quit = async () => {
    if (electron.app.exit.mock.calls.length === 0) electron.app.quit();
    await expect.poll(() => electron.app.exit).toHaveBeenCalled();
  };
  onTestFinished(quit);
  const [main] = recorded.windows;
  const services = main && linkTo(main);
  const id = services && (await firstValueFrom(services.window.place$()));
  const place = (more) =>
    services.window.placeViews({
      views: [{ workspaceId: id, generation: 0 }],
      shown: id,
      bounds: BOUNDS,
      zoom: 1,
      ...more,
    });
  return { electron, recorded, root, main, services, id, place, quit };
}

test('what Electron needs before it is ready is done at once, in order', async () => {
  await launch({
    beforeReady: ({ app, protocol }) => {
      expect(app.setPath).toHaveBeenCalledBefore(app.requestSingleInstanceLock);
      expect(protocol.registerSchemesAsPrivileged).toHaveBeenCalledOnce();
      expect(
        protocol.registerSchemesAsPrivileged.mock.calls[0][0].filter(({ privileges }) => privileges.corsEnabled),
      ).toEqual([]);
      expect(app.listenerCount('open-url')).toBe(1);
    },
  });
});

test('pages are sandboxed, and each session serves its own pages only', async () => {
  const { recorded, main, id, place } = await launch();
  await place();
  const [view] = recorded.views;
  for (const { preferences } of [main, view]) {
    expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
    expect(readFileSync(preferences.preload, 'utf8').match(/require\([^)]*\)/g)).toEqual([
      expect.stringContaining('electron'),
    ]);
  }
  const get = ({ preferences }, url) => recorded.handlers.get(preferences.session)(new Request(url));
  expect(await (await get(main, main.url)).text()).toContain('<title>Rockpool</title>');
  expect(await (await get(view, `rockpool-wiki://${id}/files/a.txt`)).text()).toBe('attached');
  expect((await get(view, main.url)).status).toBe(404);
  expect((await get(view, 'rockpool-wiki://other/files/a.txt')).status).toBe(404);
});

test('a view gets its workspace’s services, and only from its own page', async () => {
  const { recorded, id, place } = await launch();
  await place();
  const [view] = recorded.views;
  expect(await linkTo(view).workspace.getActiveWorkspace()).toMatchObject({ id, name: 'Notes' });
  await expect(linkTo(view).preferences.set({})).rejects.toMatchObject({ code: 'unknown-method' });
  await expect(linkTo(view, `${view.url}files/a.html`).wiki.boot()).rejects.toMatchObject({
    code: 'connection-closed',
  });
});

test('views are laid out, hidden under a dialog, reloaded and closed as the page says', async () => {
  const { recorded, id, place } = await launch();
  await place({ zoom: 1.5 });
  expect(recorded.views).toMatchObject([{ url: `rockpool-wiki://${id}/`, isVisible: true, bounds: BOUNDS }]);
  expect(recorded.views[0].contents.setZoomFactor).toHaveBeenLastCalledWith(1.5);
  await place({ shown: null });
  expect(recorded.views).toMatchObject([{ isVisible: false, isClosed: false }]);
  await place({ views: [{ workspaceId: id, generation: 1 }] });
  expect(recorded.views).toMatchObject([{ isClosed: true }, { isClosed: false, isVisible: true }]);
});

test('a page cannot be led away, and only web and mail links reach the system', async () => {
  const { electron, recorded, place } = await launch();
  await place();
  const [view] = recorded.views;
  const navigation = event({ url: 'https://example.org/a' });
  view.contents.emit('will-navigate', navigation);
  expect(navigation.preventDefault).toHaveBeenCalled();
  const urls = ['mailto:a@example.org', 'file:///bin/sh', 'about:blank'];
  expect(urls.map((url) => view.openWindow({ url }).action)).toEqual(['deny', 'deny', 'allow']);
  expect(electron.shell.openExternal.mock.calls).toEqual([['https://example.org/a'], ['mailto:a@example.org']]);
});

test('a link on a cold start waits for the window, and a second launch reaches the running app', async () => {
  const first = await launch();
  await first.quit();
  const { electron, recorded, services, id } = await launch({
    root: first.root,
    args: [],
    beforeReady: ({ app }) => app.emit('open-url', event(), 'rockpool://notes/#A'),
  });
  const commands = [];
  services.window.commands$().subscribe({ next: (command) => commands.push(command), error: () => undefined });
  electron.app.emit('second-instance', event(), [], '/', { argument: 'rockpool://Nowhere/' });
  await expect
    .poll(() => commands)
    .toMatchObject([{ type: 'show', place: id, note: 'A' }, { error: { code: 'workspace-unknown' } }]);
  expect(recorded.windows).toHaveLength(1);
});

test('a second launch passes its argument on and leaves', async () => {
  const { electron, recorded } = electronDouble();
  electron.app.requestSingleInstanceLock.mockReturnValue(false);
  await startDesktop(electron, {
    args: [`--data-dir=${tempFolder()}`, '--', 'rockpool://a/'],
    command: [],
    build: '',
    platform: 'win32',
  });
  expect(electron.app.requestSingleInstanceLock).toHaveBeenCalledWith({ argument: 'rockpool://a/' });
  expect([electron.app.exit.mock.calls, recorded.windows]).toEqual([[[0]], []]);
});

test('the mini window is toggled by the tray and a changeable global shortcut, and hidden rather than destroyed', async () => {
  const { recorded, services } = await launch();
  recorded.tray.emit('click');
  const mini = recorded.windows[1];
  expect(mini).toMatchObject({ isVisible: true, options: { width: 420, alwaysOnTop: true } });
  mini.window.emit('close', event());
  expect(mini).toMatchObject({ isVisible: false, isClosed: false });
  await services.preferences.set({ shortcuts: { toggleMini: 'Alt+M' }, miniAlwaysOnTop: false });
  expect([...recorded.shortcuts.keys()]).toEqual(['CommandOrControl+Shift+Space', 'Alt+M']);
  recorded.shortcuts.get('Alt+M')();
  expect(mini.isVisible).toBe(true);
  recorded.menus.tray.find(({ label }) => label?.includes('mini window')).click();
  expect([mini.isVisible, recorded.windows.length]).toEqual([false, 2]);
  expect(mini.window.setAlwaysOnTop).toHaveBeenCalledWith(false);
});

test('closing the main window hides it in the tray or quits, and its bounds are restored', async () => {
  const { electron, main, services, root } = await launch();
  await services.preferences.set({ closeToTray: true });
  main.window.emit('close', event());
  expect(main).toMatchObject({ isVisible: false, isClosed: false });
  await services.preferences.set({ closeToTray: false });
  main.bounds = { x: 30, y: 40, width: 900, height: 500 };
  main.window.emit('close', event());
  await expect.poll(() => electron.app.exit).toHaveBeenCalledWith(0);
  expect((await launch({ root })).main.options).toMatchObject(main.bounds);
});

test('quitting waits for a view to save, and asks if it cannot', async () => {
  const { electron, recorded, place } = await launch();
  await place();
  const { shell } = linkTo(recorded.views[0]);
  let isStuck = true;
  shell.commands$().subscribe({ next: () => isStuck || shell.flushed(true), error: () => undefined });
  await shell.log('info', 'listening');
  electron.app.quit();
  await expect.poll(() => electron.dialog.showMessageBox).toHaveBeenCalledOnce();
  expect(electron.app.exit).not.toHaveBeenCalled();
  isStuck = false;
  electron.app.quit();
  await expect.poll(() => electron.app.exit).toHaveBeenCalledWith(0);
  expect(electron.dialog.showMessageBox).toHaveBeenCalledOnce();
});

test('the system follows the preferences', async () => {
  const { electron, recorded, services, root } = await launch();
  vi.stubEnv('XDG_CONFIG_HOME', root);
  onTestFinished(() => void vi.unstubAllEnvs());
  const entry = join(root, 'autostart', 'rockpool.desktop');
  expect(electron.app.setAsDefaultProtocolClient.mock.calls).toEqual([
    ['rockpool', '/opt/my apps/rockpool', [expect.any(String), '--']],
  ]);
  await services.preferences.set({ theme: 'dark', language: 'fr', handleTidgiLinks: true, startAtLogin: true });
  expect(electron.nativeTheme.themeSource).toBe('dark');
  expect(recorded.menus.application[0].label).toBe('Fichier');
  expect(electron.app.setAsDefaultProtocolClient.mock.lastCall[0]).toBe('tidgi');
  expect(readFileSync(entry, 'utf8')).toContain('Exec="/opt/my apps/rockpool" "--data-dir=');
  await services.preferences.set({ startAtLogin: false });
  expect(existsSync(entry)).toBe(false);
  expect(await services.preferences.areSecretsEncrypted()).toBe(false);
});

test('a start that fails says why in a dialog', async () => {
  const root = tempFolder();
  putFile(join(root, 'data', 'rockpool.db'), 'not a database, and no backup');
  const { electron } = await launch({ root });
  expect(electron.dialog.showErrorBox).toHaveBeenCalledWith(
    'Rockpool',
    expect.stringContaining(join(root, 'data', 'rockpool.db')),
  );
  expect(electron.app.exit).toHaveBeenCalledWith(1);
});
