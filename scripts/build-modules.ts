// The part of the Vite build that writes modules.js: the modules of TiddlyWiki's core and of the built-in plugins, as
// functions. src/tiddlywiki/patches/compiled-modules.ts says why.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';
import { BUILT_IN_PLUGINS } from '../src/domain/built-in-plugins.ts';
import type { Fields } from '../src/domain/fields.ts';
import { functionSource, MODULE_SCOPE } from '../src/tiddlywiki/patches/compiled-modules.ts';
import { createKernel } from '../src/wiki-files/kernel/kernel.ts';

/** `plugins` is the folder that the built-in plugins have been built into. */
export const compiledModules = (plugins: string): Plugin => ({
  name: 'compiled-modules',
  generateBundle() {
    const $tw = createKernel(plugins);
    const builtIn = BUILT_IN_PLUGINS.flatMap(
      (name) => JSON.parse(readFileSync(join(plugins, `${name}.json`), 'utf8')) as Fields[],
    );
    const entries = [$tw.loadPluginFolder($tw.boot.corePath), ...builtIn]
      .flatMap((plugin) => Object.values((JSON.parse(plugin?.text ?? '') as { tiddlers: object }).tiddlers) as Fields[])
      .filter((note) => note.type === 'application/javascript' && note['module-type'] !== undefined)
      .map(({ title, text = '' }) => `${JSON.stringify(title)}: ${functionSource(MODULE_SCOPE, text)}`);
    const source = [
      '//# allFunctionsCalledOnLoad',
      `// Holds the modules of TiddlyWiki ${$tw.packageInfo.version}, under the licence in its package.`,
      `document.currentScript.modules = {\n${entries.join(',\n')}\n};`,
    ].join('\n');
    this.emitFile({ type: 'asset', fileName: 'modules.js', source });
  },
});
