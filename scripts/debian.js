import { existsSync } from 'node:fs';
import { run, say } from './set-up.js';

/**
 * Installs Debian packages, where that takes no password.
 * @param {string[]} names
 * @param {string} purpose
 */
export function installWithApt(names, purpose) {
  if (process.getuid?.() !== 0 || !existsSync('/usr/bin/apt-get')) return;
  say(`installing ${purpose} with apt, for the scenarios`);
  const env = { DEBIAN_FRONTEND: 'noninteractive' };
  run('apt-get', ['update', '-qq'], env);
  run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...names], env);
}
