// `npm run scenarios -- ARGS`: sets up what is missing, and runs Cucumber alone.
import { ensureChromium } from './chromium.js';
import { planScenarios } from './scenario-runs.js';
import { ensureBuild, ensurePackages, runOrStop, say, scriptArguments } from './set-up.js';

ensurePackages();
ensureBuild();
await ensureChromium();
const { runs, isDesktop, summary } = planScenarios();
const [{ name, env }] = runs;
say(`running the ${name}`);
runOrStop('cucumber-js', scriptArguments, env);
if (!isDesktop) say(summary);
