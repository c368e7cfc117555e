// Everything between a fresh clone and a built app. It runs before any package is installed, on Node 20 or later.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundledNode } from '../bin/bundled-node.js';

export const root = dirname(dirname(fileURLToPath(import.meta.url)));
const PACKAGES_STAMP = join(root, 'node_modules', '.rockpool-stamp');
const BUILD_STAMP = join(root, 'dist', '.stamp');
const BUILD_INPUTS = ['src', 'localization', 'package.json', 'package-lock.json', 'vite.config.ts'];

const isRunByPnpm = process.env.npm_config_user_agent?.startsWith('pnpm/') ?? false;
/** Whichever made node_modules goes on keeping it, since each would undo the other's work. */
const packageManager =
  existsSync(join(root, 'node_modules', '.modules.yaml')) || (isRunByPnpm && !existsSync(PACKAGES_STAMP))
    ? 'pnpm'
    : 'npm';
/** What the user passed to the script. pnpm hands on the `--` that npm takes for itself. */
export const scriptArguments = process.argv.slice(isRunByPnpm && process.argv[2] === '--' ? 3 : 2);

/** @param {string} message */
export const say = (message) => console.error(`rockpool: ${message}`);

/**
 * How to start a program with the installed tools and Node 24 first on its path.
 * @param {number} output the file descriptor for all that it prints
 * @param {Record<string, string>} env
 * @returns {import('node:child_process').SpawnOptions}
 */
export function withTools(output, env = {}) {
  const PATH = [join(root, 'node_modules', '.bin'), process.env.PATH].join(delimiter);
  const shell = process.platform === 'win32';
  return { cwd: root, env: { ...process.env, ...env, PATH }, stdio: ['ignore', output, output], shell };
}

/**
 * Runs a program to its end. Its output goes to standard error.
 * @param {string} program
 * @param {string[]} args
 * @param {Record<string, string>} env
 * @returns {boolean} whether it succeeded
 */
export const run = (program, args, env = {}) => spawnSync(program, args, withTools(2, env)).status === 0;

/**
 * @param {string} program
 * @param {string[]} args
 * @param {Record<string, string>} env
 */
export function runOrStop(program, args, env = {}) {
  if (run(program, args, env)) return;
  say(`\`${program} ${args.join(' ')}\` failed; the cause is above.`);
  process.exit(1);
}

/** @param {string[]} inputs files and folders */
function fingerprint(inputs) {
  const hash = createHash('sha256').update(`${process.platform} ${process.arch}`);
  const add = (name) => {
    const path = join(root, name);
    if (!existsSync(path) || name.endsWith('.test.ts')) return;
    if (statSync(path).isDirectory()) for (const child of readdirSync(path).sort()) add(`${name}/${child}`);
    else hash.update(name).update(readFileSync(path));
  };
  inputs.forEach(add);
  return hash.digest('hex');
}

const isCurrent = (stamp, inputs) => existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint(inputs);
const hasNativeParts = () =>
  bundledNode() !== undefined && existsSync(join(root, 'node_modules/nsfw/build/Release/nsfw.node'));

/** Runs the only two install scripts that Rockpool needs, and records that the packages are current. */
export function finishPackages() {
  if (!hasNativeParts()) {
    say('fetching Node 24 and compiling the file watcher (this needs a C++ compiler, make and Python)');
    runOrStop(packageManager, ['rebuild', 'node', 'nsfw']);
  }
  writeFileSync(PACKAGES_STAMP, fingerprint(['package-lock.json']));
}

function installPackages() {
  say('installing packages');
  // `npm ci` deletes node_modules, and Windows cannot delete the Node in there while it runs this script.
  const install = bundledNode() ? ['install', '--no-save'] : ['ci'];
  // On Node 20, npm would warn about every package that wants a later one, though they run on the bundled Node.
  const quietly = ['--no-audit', '--no-fund', '--loglevel=error'];
  if (packageManager === 'pnpm') runOrStop('pnpm', ['install', '--no-frozen-lockfile']);
  else runOrStop('npm', [...install, '--include=dev', '--ignore-scripts', ...quietly]);
  finishPackages();
}

export function ensurePackages() {
  if (!isCurrent(PACKAGES_STAMP, ['package-lock.json']) || !hasNativeParts()) installPackages();
}

/** Readies what makes this system's installer. It comes after `ensurePackages`. */
export function ensureMakers() {
  // Without their install scripts, Squirrel has no 7-Zip and the dmg's maker no addons.
  const unbuilt = { win32: ['electron-winstaller'], darwin: ['macos-alias', 'fs-xattr'] }[process.platform];
  if (unbuilt) runOrStop(packageManager, ['rebuild', ...unbuilt]);
  // The deb's maker is optional and wants Node 22, so an install on Node 20 leaves it out. This one runs on Node 24.
  else if (!existsSync(join(root, 'node_modules', 'electron-installer-debian'))) installPackages();
}

export function ensureBuild() {
  if (isCurrent(BUILD_STAMP, BUILD_INPUTS)) return;
  say('building the app');
  const built = fingerprint(BUILD_INPUTS);
  // Under Vitest this is `test`, which would bundle React's development build.
  runOrStop('vite', ['build'], { NODE_ENV: 'production' });
  writeFileSync(BUILD_STAMP, built);
}
