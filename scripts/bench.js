// `npm run bench -- [--runs N] [--only PARTS] [--without-stock]`: sets up what is missing, and runs the benchmark.
import { join } from 'node:path';
import { bundledNode, runAsSelf } from '../bin/bundled-node.js';
import { ensureChromium, findChromium } from './chromium.js';
import { ensureBuild, ensurePackages, root, scriptArguments } from './set-up.js';

ensurePackages();
ensureBuild();
await ensureChromium();
runAsSelf(bundledNode(), [join(root, 'scripts/bench/main.ts'), '--chromium', await findChromium(), ...scriptArguments]);
