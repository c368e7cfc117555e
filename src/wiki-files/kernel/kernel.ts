import { createRequire } from 'node:module';
import { constants, createContext } from 'node:vm';
import { runModulesIn } from '../../tiddlywiki/patches/boot-kernel.ts';
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';

const require = createRequire(import.meta.url);

export const speedUpGlobals = ($tw: TiddlyWiki): void => runModulesIn($tw, createContext(constants.DONT_CONTEXTIFY));

/** TiddlyWiki's boot kernel with an empty store: file types, deserializers and the plugin loader, but no modules. */
export function createKernel(folder: string): TiddlyWiki {
  const $tw = (require('tiddlywiki') as { TiddlyWiki: () => TiddlyWiki }).TiddlyWiki();
  speedUpGlobals($tw);
  $tw.boot.argv = [folder];
  $tw.crypto = new $tw.utils.Crypto();
  $tw.boot.initStartup({});
  return $tw;
}
