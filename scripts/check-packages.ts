// Makes the packages around stand-ins for Electron and git, and looks into them: `node scripts/check-packages.ts`.
// With ELECTRON_OVERRIDE_DIST_PATH, those for Linux hold that Electron, and the deb is used on a private desktop.
// It needs Node 24 and Linux, with dpkg, zip, unzip and desktop-file-utils, and for the desktop xvfb, xauth, dbus-x11,
// xdotool, xdg-utils, libglib2.0-bin and procps.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  existsSync,
  globSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import manifest from '../package.json' with { type: 'json' };
import { findGit } from '../src/threads/git/find-git.ts';
import { readFuses, wrongModesIn } from './packaging/inspect.ts';
import { REPOSITORY, runForge, RUNTIME } from './packaging/run-forge.ts';
import { putStandInGit } from './packaging/stand-in.ts';
import { ensureBuild, ensureMakers } from './set-up.js';

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'rockpool-packages-')));
const NOBODY = 65534;
const FUSES = { onlyAsar: '1', inspector: '0', nodeOptions: '0', runAsNode: '1' };

const run = (program: string, ...args: string[]): string =>
  execFileSync(program, args, { encoding: 'utf8', maxBuffer: Infinity });
const text = (...path: string[]): string => readFileSync(join(...path), 'utf8');
const ours = (path: string): Buffer => readFileSync(join(REPOSITORY, path));
const modeOf = (...path: string[]): string => (statSync(join(...path)).mode & 0o7777).toString(8);

function made(pattern: string): string {
  const [path, ...others] = globSync(join(scratch, 'out', 'make', pattern));
  assert.ok(path !== undefined && others.length === 0, `There is not exactly one ${pattern}.`);
  return path;
}

function checkResources(resources: string): void {
  assert.equal(text(resources, 'LICENSE'), text(REPOSITORY, 'LICENSE'));
  assert.match(text(resources, 'LICENSE.electron.txt'), /Electron/);
  assert.match(text(resources, 'LICENSES.chromium.html'), /Chromium/);
  const unpacked = join(resources, 'app.asar.unpacked');
  assert.match(text(unpacked, 'dist/node/THIRD-PARTY-NOTICES.md'), /dugite/);
  for (const addon of ['nsfw/build/Release/nsfw.node', 'better-sqlite3/prebuilds/*.node', 'sqlite-vec-*/vec0.*']) {
    assert.notDeepEqual(globSync(join(unpacked, 'node_modules', addon)), [], `${addon} is not unpacked.`);
  }
  const unwanted = ['node', ...Object.keys(manifest.devDependencies)];
  assert.deepEqual(
    unwanted.filter((name) => existsSync(join(unpacked, 'node_modules', name))),
    [],
  );
}

function checkGit(resources: string): void {
  assert.match(text(resources, 'LICENSE.git.txt'), /GNU GENERAL PUBLIC LICENSE/);
  const git = join(resources, 'git');
  const { path, env } = findGit(git);
  assert.equal(path, join(git, 'bin', 'git'));
  const helper = realpathSync(join(env.GIT_EXEC_PATH ?? '', 'git-remote-https'));
  assert.equal(helper, join(git, 'libexec/git-core/git-remote-http'));
  assert.equal(modeOf(helper), '755');
}

async function checkLinuxApp(app: string): Promise<void> {
  assert.deepEqual(wrongModesIn(app), []);
  for (const program of ['rockpool', 'rockpool-app']) assert.equal(modeOf(app, program), '755');
  assert.deepEqual(await readFuses(join(app, 'rockpool-app')), FUSES);
  checkResources(join(app, 'resources'));
  checkGit(join(app, 'resources'));
}

async function checkDeb(deb: string): Promise<void> {
  const usr = join(scratch, 'deb', 'usr');
  run('dpkg-deb', '--extract', deb, join(scratch, 'deb'));
  await checkLinuxApp(join(usr, 'lib/rockpool'));
  assert.equal(realpathSync(join(usr, 'bin/rockpool')), join(usr, 'lib/rockpool/rockpool'));
  if (RUNTIME) assert.equal(run(join(usr, 'bin/rockpool'), '--version'), `${manifest.version}\n`);
  assert.equal(text(usr, 'share/doc/rockpool/copyright'), text(REPOSITORY, 'LICENSE'));
  assert.ok(readFileSync(join(usr, 'share/pixmaps/rockpool.png')).equals(ours('src/renderer/public/icon.png')));

  const desktopFile = join(usr, 'share/applications', manifest.desktopName);
  assert.deepEqual(globSync(join(usr, 'share/applications/*')), [desktopFile]);
  assert.equal(run('desktop-file-validate', desktopFile), '');
  const wanted = [
    'Exec=rockpool %U',
    'Icon=rockpool',
    'MimeType=x-scheme-handler/rockpool;',
    `StartupWMClass=${basename(manifest.desktopName, '.desktop')}`,
  ];
  for (const line of wanted) assert.ok(text(desktopFile).split('\n').includes(line), `${line} is missing.`);

  const depends = run('dpkg-deb', '--field', deb, 'Depends');
  for (const name of ['libgtk-3-0', 'libnss3', 'libasound2', 'libcurl']) assert.match(depends, new RegExp(name));
  const entries = run('dpkg-deb', '--contents', deb).trim().split('\n');
  assert.match(entries.find((entry) => entry.endsWith('/chrome-sandbox')) ?? '', /^-rwsr-xr-x/);
  // Everything is root's, and others may read it but not change it.
  assert.deepEqual(
    entries.filter((entry) => !/^(l.{9}|d.{6}r-x|-.{6}r-.) root\/root/.test(entry)),
    [],
  );
}

/** As an ordinary user, since root has no sandbox. */
function tryDesktop(usr: string): void {
  const home = join(scratch, 'home');
  const user = process.geteuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  mkdirSync(home);
  chmodSync(scratch, 0o755);
  if (user) chownSync(home, user.uid, user.gid);
  // Installing does this.
  run('update-desktop-database', join(usr, 'share/applications'));
  const script = text(REPOSITORY, 'scripts/packaging/try-desktop.sh');
  execFileSync('xvfb-run', ['-a', 'dbus-run-session', '--', 'bash', '-c', script, 'try-desktop', usr], {
    ...user,
    cwd: home,
    env: { HOME: home, PATH: '/usr/bin:/bin', LANG: 'C.UTF-8' },
    stdio: 'pipe',
  });
}

async function checkLinux(): Promise<void> {
  const app = await runForge('make', 'linux', scratch, RUNTIME);
  run('unzip', '-q', made('zip/linux/*/*.zip'), '-d', join(scratch, 'zip'));
  await checkLinuxApp(join(scratch, 'zip', basename(app)));
  await checkDeb(made('deb/*/*.deb'));
  if (RUNTIME) tryDesktop(join(scratch, 'deb', 'usr'));
  else console.log('The deb is NOT RUN: that needs an Electron in ELECTRON_OVERRIDE_DIST_PATH.');
}

async function checkMac(): Promise<void> {
  const app = join(await runForge('package', 'darwin', scratch), 'Rockpool.app');
  const plist = text(app, 'Contents/Info.plist').replace(/>\s+</g, '><');
  const wanted = [
    '<key>CFBundleDisplayName</key><string>Rockpool</string>',
    '<key>CFBundleExecutable</key><string>rockpool</string>',
    '<key>CFBundleIdentifier</key><string>app.rockpool.desktop</string>',
    '<key>CFBundleURLSchemes</key><array><string>rockpool</string><string>tidgi</string></array>',
    '<key>ElectronAsarIntegrity</key><dict><key>Resources/app.asar</key>',
  ];
  for (const entry of wanted) assert.ok(plist.includes(entry), `Info.plist lacks ${entry}.`);
  assert.deepEqual(wrongModesIn(app), []);
  for (const program of ['MacOS', 'Resources/bin']) assert.equal(modeOf(app, 'Contents', program, 'rockpool'), '755');
  assert.deepEqual(await readFuses(app), FUSES);
  const resources = join(app, 'Contents/Resources');
  assert.ok(readFileSync(join(resources, 'electron.icns')).equals(ours('assets/icon.icns')));
  checkResources(resources);
  checkGit(resources);
}

async function checkWindows(): Promise<void> {
  const app = await runForge('package', 'win32', scratch);
  const exe = readFileSync(join(app, 'rockpool.exe'));
  assert.ok(exe.includes(ours('assets/icon.ico').subarray(-1000)), 'The program lacks our icon.');
  // Squirrel tells only a program that is marked as aware to make its shortcuts.
  for (const word of ['Rockpool', 'SquirrelAwareVersion']) {
    assert.ok(exe.includes(Buffer.from(word, 'utf16le')), `The program's version lacks ${word}.`);
  }
  assert.deepEqual(await readFuses(join(app, 'rockpool.exe')), FUSES);
  assert.match(text(app, 'resources/bin/rockpool.cmd'), /^(.*\r\n)+$/);
  assert.ok(existsSync(join(app, 'resources/git/bin/git')), 'There is no git.');
  checkResources(join(app, 'resources'));
}

try {
  ensureMakers();
  ensureBuild();
  putStandInGit(scratch);
  for (const [system, check] of Object.entries({ Linux: checkLinux, macOS: checkMac, Windows: checkWindows })) {
    await check();
    console.log(`The packages for ${system} hold what they should.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
