// Decides where the scenarios run: in Electron wherever that can be had, and else in a browser.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installWithApt } from './debian.js';
import { root, say, withTools } from './set-up.js';

const NOT_DESKTOP = { ROCKPOOL_APP: '', ROCKPOOL_ELECTRON: '' };

/** The packages of the private desktop that are not installed. */
function missingPackages() {
  const lines = readFileSync(join(root, 'features/support/desktop/packages.txt'), 'utf8').match(/^[^#\s].*/gm) ?? [];
  return lines.map((line) => line.split(' ')).flatMap(([name, file]) => (existsSync(file) ? [] : name));
}

/** @returns {{ binary?: string, reason?: string, mistake?: string }} */
function findRuntime() {
  const options = { ...withTools(2), stdio: ['ignore', 'pipe', 2], encoding: 'utf8' };
  return JSON.parse(spawnSync('node', ['scripts/find-electron.ts'], options).stdout);
}

/** @returns {{ name: string, env: Record<string, string> } | { reason: string }} */
export function findDesktop() {
  const packaged = process.env.ROCKPOOL_APP;
  const { binary, reason, mistake } = packaged ? {} : findRuntime();
  if (mistake) {
    say(mistake);
    process.exit(1);
  }
  if (reason) return { reason };
  if (process.platform === 'linux') {
    if (missingPackages().length > 0) installWithApt(missingPackages(), 'a virtual desktop');
    const missing = missingPackages();
    if (missing.length > 0) return { reason: `the virtual desktop lacks these Debian packages: ${missing.join(' ')}` };
  }
  if (packaged) return { name: `the packaged app ${packaged}`, env: {} };
  const asNode = { env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' }, encoding: 'utf8' };
  const { stdout, stderr, error } = spawnSync(binary, ['-p', 'process.versions.electron'], asNode);
  if (!stdout?.trim()) return { reason: `${binary} does not start: ${error?.message ?? stderr.trim()}` };
  return { name: `Electron ${stdout.trim()}`, env: { ROCKPOOL_ELECTRON: binary } };
}

/**
 * The runs of Cucumber that make up the suite, the main one first, and the sentence that says where they run.
 * @returns {{ runs: { name: string, args: string[], env: Record<string, string> }[], isDesktop: boolean, summary: string }}
 */
export function planScenarios() {
  const desktop = process.env.ROCKPOOL_HOST === 'browser' ? { reason: 'ROCKPOOL_HOST says so' } : findDesktop();
  if ('reason' in desktop) {
    const summary = `the scenarios ran on the browser host only, NOT on Electron, because ${desktop.reason}`;
    return { runs: [{ name: 'scenarios in a browser', args: [], env: NOT_DESKTOP }], isDesktop: false, summary };
  }
  return {
    runs: [
      { name: `scenarios on ${desktop.name}`, args: [], env: desktop.env },
      { name: 'short set of scenarios in a browser', args: ['--profile=short'], env: NOT_DESKTOP },
    ],
    isDesktop: true,
    summary: `the scenarios ran on ${desktop.name}, and a short set on the browser host`,
  };
}
