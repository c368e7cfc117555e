#!/usr/bin/env node
// Runs on any Node from 20, and hands over to the Node of the `node` package where that is too old for Rockpool.
import { existsSync } from 'node:fs';
import module from 'node:module';
import { fileURLToPath } from 'node:url';
import { bundledNode, runAsSelf } from './bundled-node.js';

const OLDEST_NODE = 22;
const cli = new URL('../dist/node/cli.js', import.meta.url);

function fail(message) {
  console.error(`rockpool: ${message}`);
  process.exit(1);
}

if (!existsSync(cli)) fail('Rockpool is not built yet. Run `npm start` in its folder.');
if (Number.parseInt(process.versions.node) >= OLDEST_NODE) {
  module.enableCompileCache?.();
  await import(cli.href);
} else {
  const node = bundledNode();
  if (!node) fail(`Rockpool needs Node ${OLDEST_NODE} or later. Install it, or run \`npm rebuild node\`.`);
  runAsSelf(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)]);
}
