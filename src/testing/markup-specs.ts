// Runs TiddlyWiki's own specs with Rockpool's plugins and patches. Jasmine ends the process, so this is a script.
// Argument: a copy of the `test` edition, beside one of tw5.com.
import { keepEveryTitle } from '../tiddlywiki/patches/boot-kernel.ts';
import { speedUpIndexes } from '../tiddlywiki/patches/speed-ups.ts';
import type { TiddlyWiki } from '../tiddlywiki/types.ts';
import { speedUpGlobals } from '../wiki-files/kernel/kernel.ts';
import { builtPlugins, startStock } from './markup-wiki.ts';

/** The specs' wikis are small, and would otherwise never take the ways that long lists take. */
const BLOCK_SIZE = 4;

/** Every change that Rockpool makes to TiddlyWiki before it boots. */
const PATCHES: (($tw: TiddlyWiki) => void)[] = [
  speedUpGlobals,
  keepEveryTitle,
  ($tw) => speedUpIndexes($tw, BLOCK_SIZE),
];

const $tw = startStock([process.argv[2] ?? '', '--test'], builtPlugins(), (kernel) => {
  for (const patch of PATCHES) patch(kernel);
});
console.log(`Started: ${Object.keys(Reflect.get($tw.boot, 'executedStartupModules') as object).join(' ')}`);
