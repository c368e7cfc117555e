import { createRequire } from 'node:module';
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';

const require = createRequire(import.meta.url);

/** TiddlyWiki's boot kernel with an empty store: file types, deserializers and the plugin loader, but no modules. */
export function createKernel(folder: string): TiddlyWiki {
  const $tw = (require('tiddlywiki') as { TiddlyWiki: () => TiddlyWiki }).TiddlyWiki();
  $tw.boot.argv = [folder];
  $tw.crypto = new $tw.utils.Crypto();
  $tw.boot.initStartup({});
  return $tw;
}
