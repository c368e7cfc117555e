// The two ways to start Rockpool for a scenario. ROCKPOOL_APP names a packaged desktop app; without it, a browser is used.
import { once } from 'node:events';
import { _electron, chromium, type Browser, type BrowserContext, type Frame, type Page } from 'playwright-core';
import { QUIET_CHROMIUM } from '../../src/testing/chromium-flags.ts';
import { findChromium } from '../../scripts/chromium.js';
import { startServe, type Served } from '../../src/testing/command.ts';

export const DESKTOP_APP = process.env.ROCKPOOL_APP;

export interface Start {
  dataFolder: string;
  args: string[];
  env: Record<string, string>;
  /** Called before any page loads, where the host allows that. */
  watch: (context: BrowserContext) => void;
}

export interface RunningHost {
  context: BrowserContext;
  main: Page;
  /** Only in the browser host. */
  served?: Served;
  /** The wiki view that a window shows, if there is one. */
  viewIn(window: Page): Promise<Frame | null | undefined>;
  /** Gives the exit status. */
  quit(signal?: NodeJS.Signals): Promise<number | null>;
}

export async function launchBrowser(): Promise<Browser> {
  return chromium.launch({ executablePath: await findChromium(), args: QUIET_CHROMIUM });
}

export async function startInBrowser(browser: Browser, { dataFolder, args, env, watch }: Start): Promise<RunningHost> {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 800 },
    permissions: ['clipboard-read', 'clipboard-write', 'notifications'],
  });
  watch(context);
  const [served, main] = await Promise.all([startServe(dataFolder, args, { env }), context.newPage()]);
  await main.goto(served.url, { waitUntil: 'commit' }).catch(async (error: unknown) => {
    await served.stop();
    throw error;
  });
  return {
    context,
    main,
    served,
    viewIn: async (window) => (await window.$('main iframe:not([inert])'))?.contentFrame(),
    quit: async (signal) => {
      const { status } = await served.stop(signal);
      await context.close();
      return status;
    },
  };
}

export async function startOnDesktop(
  executablePath: string,
  { dataFolder, args, env, watch }: Start,
): Promise<RunningHost> {
  const electron = await _electron.launch({
    executablePath,
    args: [`--data-dir=${dataFolder}`, ...args],
    env: { ...(process.env as Record<string, string>), ...env },
  });
  const context = electron.context();
  const child = electron.process();
  const ended = once(child, 'exit') as Promise<[number | null]>;
  watch(context);
  return {
    context,
    main: await electron.firstWindow(),
    viewIn: async (window) => {
      // Playwright lists a view as one more page, so the main process names the one that is showing.
      const name = await electron.evaluate(({ BrowserWindow }, url) => {
        const owner = BrowserWindow.getAllWindows().find(({ webContents }) => webContents.getURL() === url);
        const view = owner?.contentView.children.find((one) => one.getVisible()) as
          Electron.WebContentsView | undefined;
        return view?.webContents.executeJavaScript(`window.name = 'view-${view.webContents.id}'`) as
          Promise<string> | undefined;
      }, window.url());
      for (const page of context.pages())
        if (name && (await page.evaluate('window.name')) === name) return page.mainFrame();
      return undefined;
    },
    quit: async (signal) => {
      if (signal) child.kill(signal);
      else await electron.close();
      return (await ended)[0];
    },
  };
}
