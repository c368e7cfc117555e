import { chromium, type Browser } from 'playwright-core';
import { findChromium } from '../../scripts/chromium.js';
import { QUIET_CHROMIUM } from '../../src/testing/chromium-flags.ts';
import { startServe, type Served } from '../../src/testing/command.ts';
import type { RunningHost, Start } from './host.ts';

export interface BrowserHost extends RunningHost {
  served: Served;
}

export async function launchBrowser(): Promise<Browser> {
  return chromium.launch({ executablePath: await findChromium(), args: QUIET_CHROMIUM });
}

export async function startInBrowser(browser: Browser, { dataFolder, args, env, watch }: Start): Promise<BrowserHost> {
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
    isOnScreen: (window) => Promise.resolve(!window.isClosed()),
    bringForward: (window) => window.bringToFront(),
    resize: (window, size) => window.setViewportSize(size),
    ended: served.ended.then(({ status }) => status),
    quit: async (signal) => {
      const { status } = await served.stop(signal);
      await context.close();
      return status;
    },
  };
}
