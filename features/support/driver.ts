// Starts Rockpool and finds its windows. Only this file knows which host the scenarios run on.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, type Browser, type BrowserContext, type Frame, type Page } from 'playwright-core';
import { findChromium } from '../../scripts/chromium.js';
import { runCommand, startServe, type Outcome, type Served } from '../../src/testing/command.ts';

export const TIMEOUT_MS = Number(process.env.ROCKPOOL_TEST_TIMEOUT_MS ?? 45_000);

const QUIET = ['background-networking', 'component-update', 'sync', 'quic'].map((name) => `--disable-${name}`);

export async function launchBrowser(): Promise<Browser> {
  return chromium.launch({ executablePath: await findChromium(), args: [...QUIET, '--no-first-run'] });
}

/** Runs a check until it passes, and gives its result. Its last failure is thrown when time is up. */
export async function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  for (const deadline = Date.now() + TIMEOUT_MS; ;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
  }
}

/** One user's computer: a folder for everything, Rockpool, and its windows. */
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
  readonly #browser: Browser;
  context!: BrowserContext;
  served!: Served;
  main!: Page;
  /** The window that the user is in. */
  page!: Page;

  constructor(browser: Browser) {
    this.#browser = browser;
  }

  async start(args: string[] = [], env: Record<string, string> = {}): Promise<void> {
    this.served = await startServe(this.dataFolder, args, { env: { ...this.env, ...env } });
    this.context = await this.#browser.newContext({
      viewport: { width: 1280, height: 800 },
      permissions: ['clipboard-read', 'clipboard-write', 'notifications'],
    });
    this.context.setDefaultTimeout(TIMEOUT_MS);
    this.context.on('weberror', (error) => this.pageErrors.push(String(error.error().stack)));
    this.context.on(
      'console',
      (message) => message.type() === 'error' && this.pageErrors.push(`${message.text()} ${message.location().url}`),
    );
    this.main = this.page = await this.context.newPage();
    await this.main.goto(this.served.url);
  }

  /** Quits with the windows open, as the Quit command does. SIGKILL is a crash. */
  async quit(signal?: NodeJS.Signals): Promise<Outcome | undefined> {
    const errors = this.pageErrors.length;
    const outcome = await this.served?.stop(signal);
    await this.context?.close();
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
    this.page =
      kind === 'main'
        ? this.main
        : await eventually(() => this.windowOf(kind) ?? Promise.reject(new Error(`No ${kind} window.`)));
    await this.page.bringToFront();
    return this.page;
  }

  windowOf(kind: string): Page | undefined {
    return this.context.pages().findLast((page) => page.url().includes(`kind=${kind}`));
  }

  /** The wiki view that the window shows, once TiddlyWiki has started in it. */
  view(page = this.page): Promise<Frame> {
    return eventually(async () => {
      const frame = await (await page.$('main iframe:not([inert])'))?.contentFrame();
      if (!(await frame?.$('html[data-rockpool]'))) throw new Error('No wiki view has started.');
      return frame as Frame;
    });
  }

  async dispose(): Promise<void> {
    await this.quit();
    rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }
}
