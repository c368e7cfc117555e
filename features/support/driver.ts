import assert from 'node:assert/strict';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import type { Browser, BrowserContext, Dialog, Frame, Locator, Page } from 'playwright-core';
import { runCommand, type Outcome, type Served } from '../../src/testing/command.ts';
import { startInBrowser, type BrowserHost } from './browser-host.ts';
import { startOnDesktop, type DesktopHost } from './desktop-host.ts';
import { eventually, TIMEOUT_MS } from './eventually.ts';
import { clickWithMouse } from './mouse.ts';
import type { PrivateDesktop } from './private-desktop.ts';

export { launchBrowser } from './browser-host.ts';
export { eventually, TIMEOUT_MS };

/** A browser for the browser host. Else the desktop app runs, on a private desktop where the system has one. */
export interface Surroundings {
  browser?: Browser;
  desktop?: PrivateDesktop;
}

/** One user's computer: a folder for everything, Rockpool on either host, and its windows. */
export class Driver {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'rockpool-scenario-')));
  readonly dataFolder = join(this.root, 'data');
  readonly env = {
    HOME: this.root,
    XDG_DATA_HOME: join(this.root, 'share'),
    XDG_CONFIG_HOME: join(this.root, 'config'),
  };
  /** What pages have thrown, or logged as errors. */
  readonly pageErrors: string[] = [];
  readonly #around: Surroundings;
  #host: BrowserHost | DesktopHost | undefined;
  context!: BrowserContext;
  main!: Page;
  /** The window that the user is in. */
  page!: Page;

  constructor(around: Surroundings) {
    this.#around = around;
  }

  get isDesktop(): boolean {
    return this.#around.browser === undefined;
  }

  get host(): BrowserHost | DesktopHost {
    return this.#host ?? assert.fail('Rockpool is not running.');
  }

  get served(): Served {
    return 'served' in this.host ? this.host.served : assert.fail('This step needs the browser host.');
  }

  get electron(): DesktopHost {
    return 'mainProcess' in this.host ? this.host : assert.fail('This step needs the desktop app.');
  }

  get desktop(): PrivateDesktop {
    return this.#around.desktop ?? assert.fail('This step needs the private desktop.');
  }

  /** What a program needs to run on this user's desktop. */
  get desktopEnv(): Record<string, string> {
    const PATH = [join(import.meta.dirname, 'desktop', 'bin'), process.env.PATH].join(delimiter);
    return { ...this.env, ...(this.#around.desktop && { ...this.#around.desktop.env, PATH }) };
  }

  async start(args: string[] = [], env: Record<string, string> = {}): Promise<void> {
    const watch = (context: BrowserContext): void => {
      context.setDefaultTimeout(TIMEOUT_MS);
      context.on('weberror', (error) => this.pageErrors.push(String(error.error().stack)));
      context.on(
        'console',
        (message) => message.type() === 'error' && this.pageErrors.push(`${message.text()} ${message.location().url}`),
      );
    };
    const { browser } = this.#around;
    const start = { dataFolder: this.dataFolder, args, env: { ...this.desktopEnv, ...env }, watch };
    this.#host = await (browser ? startInBrowser(browser, start) : startOnDesktop(start));
    this.context = this.#host.context;
    this.main = this.page = this.#host.main;
  }

  /** Quits with the windows open, as the Quit command does. SIGKILL is a crash. */
  async quit(signal?: NodeJS.Signals): Promise<{ status: number | null } | undefined> {
    const [host, errors] = [this.#host, this.pageErrors.length];
    this.#host = undefined;
    const outcome = host && { status: await host.quit(signal) };
    // Pages complain of the lost connection.
    this.pageErrors.length = errors;
    return outcome;
  }

  /** Runs `rockpool ARGS` beside the app. */
  run(...args: string[]): Promise<Outcome> {
    return runCommand([...args, '--data-dir', this.dataFolder], { env: this.env, cwd: this.root });
  }

  /** Goes to the window of a kind (`main`, `mini`, `preferences`, `capture`, `extra`), once it is open. */
  async goTo(kind: string): Promise<Page> {
    this.page = await eventually(() => this.windowOf(kind) ?? Promise.reject(new Error(`No ${kind} window.`)));
    await this.host.bringForward(this.page);
    // A page that is still loading has no shortcuts yet.
    await this.page.locator('main').waitFor();
    return this.page;
  }

  windowOf(kind: string): Page | undefined {
    return kind === 'main' ? this.main : this.context.pages().findLast((page) => page.url().includes(`kind=${kind}`));
  }

  /** The wiki view that the window shows, once TiddlyWiki has started in it. */
  view(page = this.page): Promise<Frame> {
    return eventually(async () => {
      const frame = await this.#host?.viewIn(page);
      if (!(await frame?.$('html[data-rockpool]'))) throw new Error('No wiki view has started.');
      return frame as Frame;
    });
  }

  /** On the private desktop these are real keys, which go wherever the keyboard is. */
  async press(...keys: string[]): Promise<void> {
    if (this.#around.desktop) return this.desktop.press(...keys);
    for (const key of keys) await (await this.#keyboard()).press(key);
  }

  async type(text: string): Promise<void> {
    await (this.#around.desktop ?? (await this.#keyboard())).type(text);
  }

  /** On the private desktop this is a real click, which moves the keyboard as a user's does. */
  async click(target: Locator, button: 'left' | 'right' = 'left'): Promise<void> {
    await (this.#around.desktop
      ? clickWithMouse(this.electron, this.desktop, target, button)
      : target.click({ button }));
  }

  /** Says yes to a page's `confirm()`, which in the desktop app is a window of the system's. */
  async accept(dialog: Dialog): Promise<void> {
    if (!this.#around.desktop) return dialog.accept();
    const own = await this.electron.mainProcess.run(({ BaseWindow }) =>
      BaseWindow.getAllWindows().map((window) => String(window.getNativeWindowHandle().readUInt32LE())),
    );
    await eventually(async () => assert.ok(!own.includes(await this.desktop.run('xdotool', 'getactivewindow'))));
    await this.press('Enter');
  }

  async screenshot(path: string): Promise<void> {
    if (this.#around.desktop) await this.desktop.screenshot(path);
    else if (this.page && !this.page.isClosed()) await this.page.screenshot({ path });
  }

  async dispose(): Promise<void> {
    await this.quit();
    rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Playwright's keys go to one page, and in the desktop app a view is a page by itself. */
  async #keyboard(): Promise<Page['keyboard']> {
    const view = this.isDesktop ? await this.host.viewIn(this.page) : undefined;
    return ((await view?.evaluate(() => document.hasFocus())) ? (view as Frame).page() : this.page).keyboard;
  }
}
