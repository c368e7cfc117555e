import { MakerDeb } from '@electron-forge/maker-deb';
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { shareModes } from './share-modes.ts';

function renameDesktopFile(tree: string): void {
  const folder = join(tree, 'usr', 'share', 'applications');
  const path = join(folder, manifest.desktopName);
  renameSync(join(folder, `${manifest.name}.desktop`), path);
  const windowClass = basename(manifest.desktopName, '.desktop');
  writeFileSync(path, readFileSync(path, 'utf8').replace(/(?<=^StartupWMClass=).*/m, windowClass));
}

/**
 * Forge's deb, with its desktop file under the `desktopName` that Electron gives to the desktop. Wayland's portals
 * want that name in reverse-DNS form, and Forge can only use the name of the package and its command.
 */
export class DebMaker extends MakerDeb {
  override async make(options: Parameters<MakerDeb['make']>[0]): Promise<string[]> {
    // It is compressed once, when it is packed again. Forge passes this option on, though its types lack it.
    const uncompressed = { ...this.config.options, compression: 'none' };
    this.config = { options: uncompressed };
    const debs: string[] = await super.make(options);
    for (const deb of debs) {
      const scratch = mkdtempSync(join(tmpdir(), 'rockpool-deb-'));
      try {
        const tree = join(scratch, 'tree');
        execFileSync('dpkg-deb', ['--raw-extract', deb, tree]);
        renameDesktopFile(tree);
        shareModes(tree);
        // Where users may not make namespaces, as on Ubuntu, Chromium's sandbox needs this helper to run as root.
        chmodSync(join(tree, 'usr', 'lib', manifest.name, 'chrome-sandbox'), 0o4755);
        execFileSync('dpkg-deb', ['-Zxz', '--root-owner-group', '--build', tree, deb]);
      } finally {
        rmSync(scratch, { recursive: true, force: true });
      }
    }
    return debs;
  }
}
