// Steps that only the desktop app on the private desktop can take.
import { Then, When } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { desktopCommand } from '../support/desktop-host.ts';
import { eventually } from '../support/driver.ts';
import { pointOf } from '../support/mouse.ts';
import { chooseEntry, openMenu, watchContextMenus } from '../support/native-menus.ts';
import { SCREEN } from '../support/private-desktop.ts';
import { expand, noteFrame, openedBySystem, pathOf, type World } from '../support/world.ts';

const listed = (world: World, list: string): string[] => (list === '' ? [] : expand(world, list).split(' | '));
const brightness = ([red = 0, green = 0, blue = 0]: number[]): string => (red + green + blue < 384 ? 'dark' : 'light');

/** In `a{Escape}b`, what stands in braces is a key, and the rest is typed. All of it comes in one burst. */
When('I type, without a pause, {string}', async function (this: World, text: string) {
  await this.app.desktop.burst(text.split(/[{}]/));
});

When('I click {string} and at once type {string}', async function (this: World, name: string, text: string) {
  const { desktop, electron, page } = this.app;
  const { x, y } = await pointOf(electron, page.getByRole('button', { name, exact: true }));
  await desktop.run('xdotool', 'mousemove', Math.round(x), Math.round(y), 'click', '--delay', 1, 1, 'type', text);
});

When('I click the link {string} with the middle button', async function (this: World, name: string) {
  await (await this.app.view()).getByRole('link', { name }).click({ button: 'middle' });
});

When('I click {string} in the frame of the note {string}', async function (this: World, name: string, title) {
  await (await noteFrame(this, title)).frameLocator('iframe').getByText(name).click({ noWaitAfter: true });
});

When('I launch the app again with {string}', async function (this: World, argument) {
  const [program, args] = desktopCommand(this.app.dataFolder, [expand(this, argument)]);
  await promisify(execFile)(program, args, { env: { ...process.env, ...this.app.desktopEnv } });
});

When('the system turns {word}', async function (this: World, scheme) {
  await this.app.electron.mainProcess.run(({ nativeTheme }, source) => void (nativeTheme.themeSource = source), scheme);
});

Then('the active window is titled {string}', function (this: World, title) {
  return eventually(async () => assert.equal(await this.app.desktop.activeTitle(), title));
});

When('I close the window', async function (this: World) {
  await this.app.host.bringForward(this.app.page);
  await this.app.press('Control+W');
  this.app.page = this.app.main;
});

When('I click the tray icon', async function (this: World) {
  const { desktop } = this.app;
  await desktop.click(await desktop.trayIcon());
});

When('I choose entry {int} of the tray’s menu', async function (this: World, number) {
  const { desktop } = this.app;
  const icon = await desktop.trayIcon();
  await openMenu(desktop, () => desktop.click(icon, 'right'));
  await chooseEntry(desktop, number);
});

async function chooseInDrawnMenu({ app }: World, label: string): Promise<void> {
  await app.click(app.page.getByRole('menu').getByText(label, { exact: true }));
  await app.page.getByRole('menu').waitFor({ state: 'detached' });
}

When('I choose {string} in the {string} menu', async function (this: World, label: string, name: string) {
  await this.app.click(this.app.page.getByRole('menubar').getByRole('menuitem', { name }));
  await chooseInDrawnMenu(this, label);
});

When('I choose {string} in the menu on show', function (this: World, label: string) {
  return chooseInDrawnMenu(this, label);
});

When('I right-click the {word} in the note {string}', async function (this: World, what: string, title) {
  const selector = { picture: 'img', link: 'a' }[what];
  const labelsOfMenu = await watchContextMenus(this.app.electron);
  const target = (await noteFrame(this, title)).locator(`.tc-tiddler-body ${selector}`).first();
  await openMenu(this.app.desktop, () => this.app.click(target, 'right'));
  this.memory.set('menu', await labelsOfMenu());
});

When('I right-click the draft’s title', async function (this: World) {
  const labelsOfMenu = await watchContextMenus(this.app.electron);
  const target = (await this.app.view()).locator('.tc-tiddler-edit-frame input.tc-titlebar').first();
  await openMenu(this.app.desktop, () => this.app.click(target, 'right'));
  this.memory.set('menu', await labelsOfMenu());
});

Then('the menu offers {string}', function (this: World, labels) {
  assert.deepEqual(this.memory.get('menu'), listed(this, labels));
});

When('I choose {string} in that menu', async function (this: World, label) {
  const labels = this.memory.get('menu') as string[];
  assert.ok(labels.includes(label), labels.join());
  await chooseEntry(this.app.desktop, labels.indexOf(label) + 1);
});

Then('the clipboard holds a picture', function (this: World) {
  const formats = () => this.app.desktop.run('xclip', '-selection', 'clipboard', '-o', '-t', 'TARGETS');
  return eventually(async () => assert.match(await formats(), /image\/png/));
});

/** The system's dialog has the name selected, and takes a whole path in its place. */
When('I answer the dialog {string} with the path {string}', async function (this: World, title, name) {
  const { desktop } = this.app;
  await eventually(async () => assert.equal(await desktop.activeTitle(), title));
  await desktop.burst(['', 'Control+L', '', 'Control+A', pathOf(this, name)]);
  await eventually(async () => {
    if ((await desktop.activeTitle()) !== title) return;
    // Its main button is in the bottom right corner.
    const place = await desktop.run('xdotool', 'getactivewindow', 'getwindowgeometry', '--shell');
    const [id, width, height] = ['WINDOW', 'WIDTH', 'HEIGHT'].map((key) =>
      Number(new RegExp(`${key}=(\\d+)`).exec(place)?.[1]),
    );
    await desktop.run('xdotool', 'mousemove', '--window', id, width - 40, height - 22, 'click', 1);
    assert.fail('The dialog is still open.');
  });
});

Then('the system has been handed {string}', function (this: World, list) {
  return eventually(() => assert.deepEqual(openedBySystem(this), listed(this, list)));
});

When('{string} is a program', function (this: World, name) {
  chmodSync(pathOf(this, name), 0o755);
});

When('{string} is a symbolic link to {string}', function (this: World, name, target) {
  symlinkSync(pathOf(this, target), pathOf(this, name));
});

Then('the app has {int} window(s)', async function (this: World, count) {
  assert.equal(await this.app.electron.mainProcess.run(({ BaseWindow }) => BaseWindow.getAllWindows().length), count);
});

/** On the screen itself, where a dialog's backdrop may dim it. */
Then('the wiki’s green page is in sight', function (this: World) {
  return eventually(async () => {
    const { bounds } = await this.app.electron.placementOf((await this.app.view()).page());
    const [red = 0, green = 0, blue = 0] = await this.app.desktop.colourAt({
      x: bounds.x + bounds.width - 60,
      y: bounds.y + bounds.height - 40,
    });
    assert.ok(green > 100 && red < 30 && blue < 30, `The screen shows ${[red, green, blue].join()}.`);
  });
});

Then('the {word} that lies over the wiki is {word}', function (this: World, role: 'menu' | 'dialog', scheme) {
  return eventually(async () => {
    const { bounds } = await this.app.electron.placementOf(this.app.page);
    const box = await this.app.page.getByRole(role).boundingBox();
    assert.ok(box);
    const colour = await this.app.desktop.colourAt({ x: bounds.x + box.x + box.width - 12, y: bounds.y + box.y + 4 });
    const isExpected = scheme === 'light' ? Math.min(...colour) > 200 : Math.max(...colour) < 80;
    assert.ok(isExpected, `The screen shows ${colour.join()}.`);
  });
});

Then('the menu bar is {word}', function (this: World, scheme) {
  return eventually(async () => {
    const { windowBounds } = await this.app.electron.placementOf(this.app.page);
    const point = { x: windowBounds.x + windowBounds.width - 40, y: windowBounds.y + 8 };
    assert.equal(brightness(await this.app.desktop.colourAt(point)), scheme);
  });
});

const viewFillsScreen = (world: World, isExpected: boolean) =>
  eventually(async () => {
    const { bounds, windowBounds } = await world.app.electron.placementOf((await world.app.view()).page());
    const isWhole = bounds.width === SCREEN.width && bounds.height === SCREEN.height;
    assert.ok(isExpected ? isWhole : bounds.width < windowBounds.width, JSON.stringify(bounds));
  });

Then('the wiki fills the screen', function (this: World) {
  return viewFillsScreen(this, true);
});

Then('the wiki no longer fills the screen', function (this: World) {
  return viewFillsScreen(this, false);
});

Then('the keyboard is on {string}', function (this: World, name) {
  const focused = () =>
    document.hasFocus() && (document.activeElement?.ariaLabel ?? document.activeElement?.getAttribute('title'));
  return eventually(async () => assert.equal(await this.app.page.evaluate(focused), name));
});

When('I start Rockpool with a net log', async function (this: World) {
  await this.app.start([`--log-net-log=${pathOf(this, 'net-log.json')}`]);
  await this.app.view();
});

/** The log is whole only once the app has quit. */
Then('the net log names these hosts: {string}', function (this: World, list) {
  const { events } = JSON.parse(readFileSync(pathOf(this, 'net-log.json'), 'utf8')) as {
    events: { params?: Record<string, unknown> }[];
  };
  const named = events.flatMap(({ params }) =>
    [params?.url, params?.host].filter((value) => typeof value === 'string'),
  );
  const hosts = named
    .filter((value) => !/^(rockpool-|data:|blob:)/.test(value))
    .map((value) => URL.parse(value)?.hostname || value);
  // The scenarios' own rule turns every name into this one.
  assert.deepEqual(
    [...new Set(hosts)].filter((host) => !host.includes('~notfound')),
    listed(this, list),
  );
});

const loginEntry = ({ app }: World): string => join(app.env.XDG_CONFIG_HOME, 'autostart', 'rockpool.desktop');

Then('Rockpool starts at login', function (this: World) {
  return eventually(() =>
    assert.ok(readFileSync(loginEntry(this), 'utf8').includes(`"--data-dir=${this.app.dataFolder}"`)),
  );
});

Then('Rockpool does not start at login', function (this: World) {
  return eventually(() => assert.ok(!existsSync(loginEntry(this))));
});

/** Chromium writes its log in batches, so the request is seen in the session instead. */
Then('a dictionary has been asked for', function (this: World) {
  const languages = () =>
    this.app.electron.mainProcess.run(({ session }) => session.fromPartition('persist:app').getSpellCheckerLanguages());
  return eventually(async () => assert.deepEqual(await languages(), ['en-US']));
});

Then('the window is {int} wide', async function (this: World, width) {
  assert.equal((await this.app.electron.placementOf(this.app.page)).windowBounds.width, width);
});

Then('the wiki on show reaches no other page of the desktop app', async function (this: World) {
  const view = await this.app.view();
  const others = this.app.context
    .pages()
    .filter((page) => page !== view.page())
    .map((page) => page.url());
  const outcomes = await view.evaluate(async (urls) => {
    const reaches = (url: string) =>
      fetch(url).then(
        ({ ok }) => ok,
        () => false,
      );
    const { service } = window as never as { service: { workspace: { get(id: string): Promise<unknown> } } };
    return {
      node: ['require', 'process'].filter((name) => name in window),
      own: await reaches(location.href),
      others: await Promise.all(urls.map(reaches)),
      services: await Promise.all(
        urls.map((url) => service.workspace.get(new URL(url).host).then(Boolean, () => false)),
      ),
    };
  }, others);
  assert.deepEqual(outcomes, { node: [], own: true, others: [false, false], services: [false, false] });
});
