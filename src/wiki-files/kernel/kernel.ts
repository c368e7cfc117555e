import { createRequire } from 'node:module';
import { constants, createContext } from 'node:vm';
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';

const require = createRequire(import.meta.url);

/** In the context that stock runs its modules in, each use of a global such as `Math` calls out to Node. */
export function speedUpGlobals($tw: TiddlyWiki): void {
  Object.assign($tw.utils, { sandbox: createContext(constants.DONT_CONTEXTIFY) });
}

/** TiddlyWiki's boot kernel with an empty store: file types, deserializers and the plugin loader, but no modules. */
export function createKernel(folder: string): TiddlyWiki {
  const $tw = (require('tiddlywiki') as { TiddlyWiki: () => TiddlyWiki }).TiddlyWiki();
  speedUpGlobals($tw);
  $tw.boot.argv = [folder];
  $tw.crypto = new $tw.utils.Crypto();
  $tw.boot.initStartup({});
  return $tw;
}
