// `npm run scenarios -- ARGS`: sets up what is missing, and runs Cucumber alone.
import { ensureChromium } from './chromium.js';
import { ensureBuild, ensurePackages, runOrStop, scriptArguments } from './set-up.js';

ensurePackages();
ensureBuild();
await ensureChromium();
runOrStop('cucumber-js', scriptArguments);
