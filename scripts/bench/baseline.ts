// Builds an earlier commit, to measure against.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY } from '../../src/testing/command.ts';
import { withTools } from '../set-up.js';
import { keep } from './kept.ts';

const INSTALLED = join(REPOSITORY, 'node_modules');

/** This checkout's packages serve, so that only Rockpool differs. Those that it has since dropped are fetched. */
function providePackages(folder: string): void {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Record<
    string,
    Record<string, string>
  >;
  const dropped = Object.entries({ ...dependencies, ...devDependencies }).filter(
    ([name]) => !name.startsWith('@types/') && !existsSync(join(INSTALLED, name)),
  );
  // Node and Vite look in the folders above the source too.
  const above = join(folder, '..');
  writeFileSync(join(above, 'package.json'), JSON.stringify({ dependencies: Object.fromEntries(dropped) }));
  const install = ['install', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  if (dropped.length > 0) execFileSync('npm', install, { ...withTools(2), cwd: above });
  mkdirSync(join(folder, 'node_modules'));
  for (const name of readdirSync(INSTALLED).filter((one) => !one.startsWith('.')))
    symlinkSync(join(INSTALLED, name), join(folder, 'node_modules', name), 'junction');
}

/** Gives the folder of the built app. */
export function buildCommit(commit: string): string {
  const git = (...args: string[]) => spawnSync('git', args, { cwd: REPOSITORY, encoding: 'utf8' });
  const found = git('rev-parse', '--verify', '--quiet', '--end-of-options', `${commit}^{commit}`);
  if (found.status !== 0) {
    console.error(
      `This clone does not have the commit ${commit} to measure against. Fetch it (\`git fetch --unshallow\`), ` +
        'name another with --baseline, or leave `baseline` out of --contenders.',
    );
    process.exit(1);
  }
  const hash = found.stdout.trim();
  const kept = keep(`build-${hash.slice(0, 12)}`, (folder) => {
    const app = join(folder, 'app');
    mkdirSync(app);
    execFileSync('git', ['archive', '--output', join(folder, 'source.tar'), hash], { cwd: REPOSITORY });
    execFileSync('tar', ['-xf', join('..', 'source.tar')], { cwd: app });
    providePackages(app);
    execFileSync('vite', ['build'], { ...withTools(2, { NODE_ENV: 'production' }), cwd: app });
  });
  return join(kept, 'app');
}
