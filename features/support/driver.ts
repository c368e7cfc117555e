import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, BrowserContext, Frame, Page } from 'playwright-core';
import { runCommand, type Outcome, type Served } from '../../src/testing/command.ts';
import { DESKTOP_APP, startInBrowser, startOnDesktop, type RunningHost } from './hosts.ts';

export { launchBrowser } from './hosts.ts';

export const TIMEOUT_MS = Number(process.env.ROCKPOOL_TEST_TIMEOUT_MS ?? 45_000);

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
  readonly #browser: Browser;
  #host: RunningHost | undefined;
  context!: BrowserContext;
  main!: Page;
  /** The window that the user is in. */
  page!: Page;

  constructor(browser: Browser) {
    this.#browser = browser;
  }

  /** A scenario that needs this is tagged @browser. */
  get served(): Served {
    if (!this.#host?.served) throw new Error('The browser host is not running.');
    return this.#host.served;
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
    const start = { dataFolder: this.dataFolder, args, env: { ...this.env, ...env }, watch };
    this.#host = await (DESKTOP_APP ? startOnDesktop(DESKTOP_APP, start) : startInBrowser(this.#browser, start));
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
    this.page =
      kind === 'main'
        ? this.main
        : await eventually(() => this.windowOf(kind) ?? Promise.reject(new Error(`No ${kind} window.`)));
    await this.page.bringToFront();
    // A page that is still loading has no shortcuts yet.
    await this.page.locator('main').waitFor();
    return this.page;
  }

  windowOf(kind: string): Page | undefined {
    return this.context.pages().findLast((page) => page.url().includes(`kind=${kind}`));
  }

  /** The wiki view that the window shows, once TiddlyWiki has started in it. */
  view(page = this.page): Promise<Frame> {
    return eventually(async () => {
      const frame = await this.#host?.viewIn(page);
      if (!(await frame?.$('html[data-rockpool]'))) throw new Error('No wiki view has started.');
      return frame as Frame;
    });
  }

  async dispose(): Promise<void> {
    await this.quit();
    rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }
}
