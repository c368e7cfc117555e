// Packages the app for a check, with no download.
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import manifest from '../../package.json' with { type: 'json' };
import { standInZip, type Platform } from './stand-in.ts';

export const REPOSITORY = join(import.meta.dirname, '..', '..');
/** The folder of a real Electron to package, which the checks can use on Linux. */
export const RUNTIME = (process.platform === 'linux' && process.env.ELECTRON_OVERRIDE_DIST_PATH) || undefined;

const run = promisify(execFile);

/**
 * Works in `folder`, and gives the packaged app's own. Without a runtime it packages a stand-in, for x64, since only a
 * Mac can sign one for arm64. The umask is the strictest, which must make no difference to the package.
 */
export async function runForge(
  job: 'package' | 'make',
  platform: Platform,
  folder: string,
  runtime?: string,
): Promise<string> {
  const arch = runtime ? process.arch : 'x64';
  const zip = join(folder, `electron-v${manifest.devDependencies.electron}-${platform}-${arch}.zip`);
  if (runtime) await run('zip', ['-qyr0', zip, '.'], { cwd: runtime });
  else writeFileSync(zip, standInZip(platform));
  const options = { platform, arch, outDir: join(folder, 'out') };
  const script = `process.umask(0o077);
    import('@electron-forge/core').then(({ api }) => api.${job}(JSON.parse(process.argv[1])))`;
  await run(process.execPath, ['-e', script, JSON.stringify(options)], {
    cwd: REPOSITORY,
    env: { ...process.env, ROCKPOOL_ELECTRON_ZIP_DIR: folder },
  });
  return join(options.outDir, `Rockpool-${platform}-${arch}`);
}
