// `npm run bench -- OPTIONS`: sets up what is missing, and runs the benchmark. `--help` lists the options.
import { join } from 'node:path';
import { bundledNode, runAsSelf } from '../bin/bundled-node.js';
import { findDesktop } from './scenario-runs.js';
import { ensureBuild, ensurePackages, root, say, scriptArguments } from './set-up.js';

ensurePackages();
ensureBuild();
if (!process.env.ROCKPOOL_ELECTRON) {
  // The benchmark measures this checkout, and never a package.
  delete process.env.ROCKPOOL_APP;
  const desktop = findDesktop();
  if ('reason' in desktop) {
    say(
      `the benchmark needs Electron, but ${desktop.reason}. ELECTRON_OVERRIDE_DIST_PATH can name a folder that has it.`,
    );
    process.exit(1);
  }
  Object.assign(process.env, desktop.env);
}
runAsSelf(bundledNode(), [join(root, 'scripts/bench/main.ts'), ...scriptArguments]);
