// Stand-ins for Forge's two downloads. They have the real ones' layout, and none of their code.
import { zipSync, type Zippable, type ZippableFile } from 'fflate';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Data, NtExecutable, NtExecutableResource, Resource } from 'resedit';
import manifest from '../../package.json' with { type: 'json' };

export type Platform = 'linux' | 'darwin' | 'win32';

/** What Electron's binary holds for its fuses: a marker, a version, their number, and their states. */
const FUSE_WIRE = Buffer.from('dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x09101100011');
const UNIX = 3;
const ENGLISH = { lang: 1033, codepage: 1200 };

const program = (bytes: Uint8Array): ZippableFile => [bytes, { os: UNIX, attrs: 0o100755 * 0x10000 }];
const plain = (text: string): ZippableFile => [Buffer.from(text), { os: UNIX, attrs: 0o100644 * 0x10000 }];
const plist = (entries: string): ZippableFile => plain(`<plist version="1.0"><dict>${entries}</dict></plist>`);

/** An empty program with one icon and one version, which the packager wants to replace. */
function windowsProgram(): Uint8Array {
  const exe = NtExecutable.createEmpty(false, false);
  const resources = NtExecutableResource.from(exe);
  const icon = Data.RawIconItem.from(new ArrayBuffer(4), 1, 1, 32);
  Resource.IconGroupEntry.replaceIconsForResource(resources.entries, 1, ENGLISH.lang, [icon]);
  const version = Resource.VersionInfo.createEmpty();
  version.lang = ENGLISH.lang;
  version.setStringValues(ENGLISH, { ProductName: 'Electron', SquirrelAwareVersion: '1' });
  version.outputToResourceEntries(resources.entries);
  resources.outputResource(exe);
  return new Uint8Array(exe.generate());
}

const LAYOUTS: Record<Platform, () => Zippable> = {
  linux: () => ({
    electron: program(FUSE_WIRE),
    'chrome-sandbox': program(Buffer.from('sandbox')),
    'resources/default_app.asar': plain(''),
  }),
  darwin: () => {
    const [contents, helper] = ['Electron.app/Contents', 'Frameworks/Electron Helper.app/Contents'];
    return {
      [`${contents}/Info.plist`]: plist('<key>CFBundleIconFile</key><string>electron.icns</string>'),
      [`${contents}/MacOS/Electron`]: program(Buffer.from('launcher')),
      [`${contents}/Frameworks/Electron Framework.framework/Electron Framework`]: program(FUSE_WIRE),
      [`${contents}/${helper}/Info.plist`]: plist(''),
      [`${contents}/${helper}/MacOS/Electron Helper`]: program(Buffer.from('helper')),
      [`${contents}/Resources/default_app.asar`]: plain(''),
    };
  },
  win32: () => ({
    'electron.exe': program(Buffer.concat([windowsProgram(), FUSE_WIRE])),
    'icudtl.dat': plain('data'),
    'locales/en-US.pak': plain('words'),
    'resources/default_app.asar': plain(''),
  }),
};

/** A git that only tells its version. As in the real one, a helper is a relative link to another. */
export function putStandInGit(folder: string): void {
  const helpers = join(folder, 'git', 'libexec', 'git-core');
  for (const place of [helpers, join(folder, 'git', 'bin')]) mkdirSync(place, { recursive: true });
  writeFileSync(join(folder, 'git', 'bin', 'git'), '#!/bin/sh\necho git version 2.99.0\n', { mode: 0o755 });
  writeFileSync(join(helpers, 'git-remote-http'), '#!/bin/sh\n', { mode: 0o755 });
  symlinkSync('git-remote-http', join(helpers, 'git-remote-https'));
}

/** What Electron's zip for a system would be. */
export const standInZip = (platform: Platform): Uint8Array =>
  zipSync({
    ...LAYOUTS[platform](),
    version: plain(manifest.devDependencies.electron),
    LICENSE: plain("Electron's licence"),
    'LICENSES.chromium.html': plain("Chromium's licences"),
  });
