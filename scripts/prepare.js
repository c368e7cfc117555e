// npm runs this after `npm install` and `npm ci`, and before `npm pack`.
import { ensureBuild, finishPackages } from './set-up.js';

finishPackages();
ensureBuild();
