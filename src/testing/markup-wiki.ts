import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BUILT_IN_PLUGINS } from '../domain/built-in-plugins.ts';
import type { Fields } from '../domain/fields.ts';
import type { TiddlyWiki } from '../tiddlywiki/types.ts';

const require = createRequire(import.meta.url);

export const pluginFile = (name: string): string => join(import.meta.dirname, '../../dist/plugins', `${name}.json`);

/** The built plugins, as they would be dropped on a wiki. */
export const builtPlugins = (): Fields[] =>
  BUILT_IN_PLUGINS.flatMap((name) => JSON.parse(readFileSync(pluginFile(name), 'utf8')) as Fields[]);

/** Stock TiddlyWiki, started on a command line with some more tiddlers. Unless a command takes time, it is ready on return. */
export function startStock(argv: string[], tiddlers: Fields[], patch?: ($tw: TiddlyWiki) => void): TiddlyWiki {
  const $tw = (require('tiddlywiki') as { TiddlyWiki: () => TiddlyWiki }).TiddlyWiki();
  $tw.boot.argv = argv;
  $tw.preloadTiddlers = tiddlers;
  patch?.($tw);
  $tw.boot.boot(() => undefined);
  return $tw;
}

/** A stock TiddlyWiki that holds only these tiddlers and these of TiddlyWiki's plugins. */
export function wikiOf(tiddlers: Fields[], plugins: string[] = [], patch?: ($tw: TiddlyWiki) => void): TiddlyWiki {
  const folder = mkdtempSync(join(tmpdir(), 'rockpool-markup-'));
  try {
    writeFileSync(join(folder, 'tiddlywiki.info'), JSON.stringify({ plugins }));
    return startStock([folder], tiddlers, patch);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
