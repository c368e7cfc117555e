// The part of the Vite build that writes the modules of TiddlyWiki's core and of the built-in plugins, as
// functions. src/tiddlywiki/patches/compiled-modules.ts says why.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';
import { BUILT_IN_PLUGINS } from '../src/domain/built-in-plugins.ts';
import type { Fields } from '../src/domain/fields.ts';
import { functionSource, MODULE_SCOPE } from '../src/tiddlywiki/patches/compiled-modules.ts';
import { createKernel } from '../src/wiki-files/kernel/kernel.ts';

const FORMS = {
  // A page's code is kept before any module has run, so the comment has V8 compile them all.
  view: {
    file: 'modules.js',
    scope: MODULE_SCOPE,
    start: '//# allFunctionsCalledOnLoad\ndocument.currentScript.modules =',
  },
  worker: { file: 'worker-modules.js', scope: `${MODULE_SCOPE},process`, start: '' },
};

/** `plugins` is the folder that the built-in plugins have been built into. */
export const compiledModules = (plugins: string, place: keyof typeof FORMS): Plugin => ({
  name: 'compiled-modules',
  generateBundle() {
    const { file, scope, start } = FORMS[place];
    const $tw = createKernel(plugins);
    const folders = place === 'view' ? [$tw.boot.corePath] : [$tw.boot.corePath, $tw.boot.coreServerPath];
    const builtIn = BUILT_IN_PLUGINS.flatMap(
      (name) => JSON.parse(readFileSync(join(plugins, `${name}.json`), 'utf8')) as Fields[],
    );
    const entries = [...folders.map((folder) => $tw.loadPluginFolder(folder)), ...builtIn]
      .flatMap((plugin) => Object.values((JSON.parse(plugin?.text ?? '') as { tiddlers: object }).tiddlers) as Fields[])
      .filter((note) => note.type === 'application/javascript' && note['module-type'] !== undefined)
      .map(({ title, text = '' }) => `${JSON.stringify(title)}: ${functionSource(scope, text)}`);
    const notice = `// Holds the modules of TiddlyWiki ${$tw.packageInfo.version}, under the licence in its package.`;
    this.emitFile({ type: 'asset', fileName: file, source: `${start} ({\n${entries.join(',\n')}\n});\n${notice}\n` });
  },
});
