// `npm start -- ARGS`: sets up what is missing, and then is `rockpool ARGS`.
import { ensureBuild, ensurePackages, scriptArguments } from './set-up.js';

ensurePackages();
ensureBuild();
// npm runs scripts in the package's folder, but paths in ARGS are meant from where the user stands.
process.chdir(process.env.INIT_CWD ?? '.');
process.argv = [...process.argv.slice(0, 2), ...scriptArguments];
await import('../bin/rockpool.js');
