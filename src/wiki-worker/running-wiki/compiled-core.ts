import { compiledScript } from '../../storage/compiled-code.ts';
import { useCompiledModules, type CompiledModules } from '../../tiddlywiki/patches/compiled-modules.ts';
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';

/** Has TiddlyWiki run its own modules from the built script. That is read when the first of them runs. */
export function useCompiledCore($tw: TiddlyWiki, file: string, cacheFolder: string): void {
  let modules: CompiledModules | undefined;
  const read = (): CompiledModules =>
    compiledScript(file, cacheFolder).runInContext($tw.utils.sandbox as object) as CompiledModules;
  useCompiledModules($tw, () => (modules ??= read()));
}
