import { copyFileSync, cpSync, existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { addLauncher } from './add-launcher.ts';
import { shareModes } from './share-modes.ts';

interface Staged {
  buildPath: string;
  platform: string;
}

/** Adds what the packager leaves out or gets wrong. Our licence must be among the resources already. */
export function finishApp({ buildPath, platform }: Staged, { name, git }: { name: string; git: string }): void {
  const contents = join(buildPath, `${name}.app`, 'Contents');
  const resources = platform === 'darwin' ? join(contents, 'Resources') : join(buildPath, 'resources');

  // `extraResource` would aim git's relative links at the folder that they were copied from.
  if (existsSync(git)) {
    cpSync(git, join(resources, 'git'), { recursive: true, verbatimSymlinks: true });
    copyFileSync(join(import.meta.dirname, '../../assets/LICENSE.git.txt'), join(resources, 'LICENSE.git.txt'));
  }

  // Only the resources reach every kind of package, and the makers take the top LICENSE for the app's own.
  renameSync(join(buildPath, 'LICENSE'), join(resources, 'LICENSE.electron.txt'));
  renameSync(join(buildPath, 'LICENSES.chromium.html'), join(resources, 'LICENSES.chromium.html'));
  copyFileSync(join(resources, 'LICENSE'), join(buildPath, 'LICENSE'));

  addLauncher(platform, buildPath, resources);
  // The packager works in a private temporary folder, which then becomes the app's.
  shareModes(buildPath);

  if (platform !== 'darwin') return;
  // The packager has macOS call the app by its executable's name, which is in lower case.
  const plist = join(contents, 'Info.plist');
  const displayName = /(?<=<key>CFBundleDisplayName<\/key>\s*<string>)[^<]*/;
  writeFileSync(plist, readFileSync(plist, 'utf8').replace(displayName, name));
}
