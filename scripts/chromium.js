import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { installWithApt } from './debian.js';
import { run, say } from './set-up.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];

const onPath = (names) =>
  names
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);

/**
 * The Chromium on PATH, or else one that Playwright has downloaded.
 * @returns {Promise<string | undefined>}
 */
export async function findChromium() {
  const { chromium } = await import('playwright-core');
  return onPath(NAMES) ?? [chromium.executablePath()].find(existsSync);
}

export async function ensureChromium() {
  if (await findChromium()) return;
  installWithApt(['chromium', 'fonts-liberation'], 'Chromium');
  if (await findChromium()) return;
  say('downloading Chromium, for the scenarios');
  if (run('playwright-core', ['install', '--no-shell', 'chromium'])) return;
  say('Chromium could not be installed. Put one on PATH, and run the tests again.');
  process.exit(1);
}
