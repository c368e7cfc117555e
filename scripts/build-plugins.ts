// The part of the Vite build that turns each folder of src/plugins/ into one TiddlyWiki plugin.
import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { EnvironmentOptions, Plugin } from 'vite';
import app from '../package.json' with { type: 'json' };
import { BUILT_IN_PLUGINS, pluginTitle, type BuiltInPlugin } from '../src/domain/built-in-plugins.ts';
import type { Fields } from '../src/domain/fields.ts';
import { manifest as anchors } from '../src/plugins/anchors/manifest.ts';
import type { Manifest } from '../src/plugins/manifest.ts';
import { manifest as markdown } from '../src/plugins/markdown/manifest.ts';
import { manifest as markup } from '../src/plugins/markup/manifest.ts';

const MANIFESTS: Record<BuiltInPlugin, Manifest> = { anchors, markdown, markup };
/** A file named `NAME.TYPE.ts` becomes a module of that type. What several of them import becomes a library. */
const MODULE = /\.(startup|widget|wikirule|filteroperator|texteditoroperation)\.[jt]s$/;

function pluginTiddler(name: BuiltInPlugin, modules: Fields[]): Fields {
  const { info, shadows } = MANIFESTS[name];
  return {
    ...info,
    title: pluginTitle(name),
    author: app.productName,
    version: app.version,
    'core-version': '>=5.4.0',
    'plugin-type': 'plugin',
    type: 'application/json',
    text: JSON.stringify({ tiddlers: Object.fromEntries([...modules, ...shadows].map((one) => [one.title, one])) }),
  };
}

/** Replaces the compiled files with one that can be dropped on a wiki, or put in its tiddlers folder. */
const packInto = (name: BuiltInPlugin): Plugin => ({
  name: 'tiddlywiki-plugin',
  generateBundle(_options, bundle) {
    const modules: Fields[] = [];
    for (const [file, output] of Object.entries(bundle)) {
      delete bundle[file];
      if (output.type !== 'chunk') continue;
      modules.push({
        title: `${pluginTitle(name)}/${file}`,
        type: 'application/javascript',
        'module-type': MODULE.exec(file)?.[1] ?? 'library',
        text: output.code,
      });
    }
    const source = JSON.stringify([pluginTiddler(name, modules)]);
    this.emitFile({ type: 'asset', fileName: `${name}.json`, source });
  },
});

export function pluginEnvironments(root: string): Record<string, EnvironmentOptions> {
  const environment = (name: BuiltInPlugin): EnvironmentOptions => {
    const folder = resolve(root, 'src/plugins', name);
    const entries = readdirSync(folder).filter((file) => MODULE.test(file));
    return {
      consumer: 'server',
      build: {
        outDir: resolve(root, 'dist/plugins'),
        emptyOutDir: false,
        copyPublicDir: false,
        rolldownOptions: {
          input: entries.map((file) => join(folder, file)),
          preserveEntrySignatures: 'strict',
          plugins: [packInto(name)],
          output: { format: 'cjs', strict: true, entryFileNames: '[name].js', chunkFileNames: '[name].js' },
        },
      },
    };
  };
  return Object.fromEntries(BUILT_IN_PLUGINS.map((name) => [`${name}Plugin`, environment(name)]));
}
