// Installs Rockpool into empty folders, from its tarball and from its git URL, and checks that each serves a wiki.
// Run it with the oldest Node that is supported: `node scripts/check-install.js`. The git install is of the last commit.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { ensurePackages, root, say } from './set-up.js';

const scratch = mkdtempSync(join(tmpdir(), 'rockpool-install-'));
const npm = (cwd, ...args) =>
  execFileSync('npm', args, { cwd, stdio: ['ignore', 2, 2], shell: process.platform === 'win32' });

async function check(name, source) {
  say(`installing from the ${name}, on Node ${process.versions.node}`);
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{"private": true}');
  npm(folder, 'install', '--no-audit', '--no-fund', source);
  const args = [
    join('node_modules', 'rockpool', 'bin', 'rockpool.js'),
    'serve',
    '--port=0',
    '--json',
    '--data-dir=data',
  ];
  const child = spawn(process.execPath, args, { cwd: folder, stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(child, 'exit');
  try {
    const [line] = await Promise.race([once(createInterface({ input: child.stdout }), 'line'), ended]);
    const { url, api, token } = JSON.parse(line);
    assert.match(await (await fetch(url)).text(), /<title>Rockpool/);
    const notes = await fetch(`${api}/recipes/default/tiddlers.json`, {
      headers: { Authorization: `Bearer ${token}` },
    });
    assert.ok((await notes.json()).length > 0, 'The starter wiki has no notes.');
    say(`the ${name} serves a wiki`);
  } finally {
    child.kill();
    await ended;
  }
}

try {
  ensurePackages();
  npm(root, 'pack', '--silent', '--pack-destination', scratch);
  await check('tarball', join(scratch, readdirSync(scratch)[0]));
  await check('repository', `git+${pathToFileURL(root).href}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
