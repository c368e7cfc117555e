import react from '@vitejs/plugin-react';
import { globSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { defineConfig, type EnvironmentOptions, type Plugin } from 'vite';
import { compiledModules } from './scripts/build-modules.ts';
import { pluginEnvironments } from './scripts/build-plugins.ts';

const at = (path: string): string => resolve(import.meta.dirname, path);
const languageOf = (id: string): string | undefined => /\/localization\/([^/]+)\/[^/]+\.json$/.exec(id)?.[1];

const FOR_NODE: EnvironmentOptions['resolve'] = {
  noExternal: true,
  external: ['tiddlywiki', 'nsfw', 'better-sqlite3', 'sqlite-vec', 'zx', 'electron'],
};

/** What a launch waits for is one CommonJS file each, which is the form that `runCompiled` keeps V8's code of. */
const oneScript = (name: string, entry: string, plugins: Plugin[] = []): EnvironmentOptions => ({
  consumer: 'server',
  resolve: FOR_NODE,
  build: {
    outDir: at('dist/node'),
    emptyOutDir: false,
    copyPublicDir: false,
    license: { fileName: `THIRD-PARTY-NOTICES-${name}.md` },
    rolldownOptions: {
      input: at(entry),
      plugins,
      preserveEntrySignatures: 'allow-extension',
      output: {
        format: 'cjs',
        strict: true,
        dynamicImportInCjs: false,
        comments: false,
        entryFileNames: `${name}.cjs`,
        chunkFileNames: `${name}-[name]-[hash].cjs`,
      },
    },
  },
});

/** One build for the windows, the views, Node and the plugins. Forge packages dist/ as it is, so what ships is what was tested. */
export default defineConfig({
  root: at('src/renderer'),
  base: './',
  plugins: [react()],
  logLevel: 'warn',
  builder: {},
  // For Node the package names its CommonJS build, of which nothing can be left out.
  resolve: { alias: [{ find: /^rxjs$/, replacement: at('node_modules/rxjs/dist/esm/index.js') }] },
  // Each output lists the licences of the packages that are bundled into it.
  build: { license: { fileName: 'THIRD-PARTY-NOTICES.md' } },
  environments: {
    ...pluginEnvironments(at('.')),
    client: {
      build: {
        outDir: at('dist/renderer'),
        emptyOutDir: true,
        chunkSizeWarningLimit: 1500,
        // What every window needs at once comes in one request, and not in dozens.
        rolldownOptions: {
          output: {
            codeSplitting: {
              groups: [
                { name: 'start', tags: ['$initial'] },
                { name: languageOf, debugName: 'languages' },
              ],
            },
          },
        },
      },
    },
    view: {
      consumer: 'client',
      build: {
        outDir: at('dist/view'),
        emptyOutDir: true,
        rolldownOptions: {
          input: at('src/wiki-view/main.ts'),
          plugins: [compiledModules(at('dist/plugins'), 'view')],
          output: { format: 'iife', entryFileNames: 'view.js' },
        },
      },
    },
    ssr: {
      resolve: FOR_NODE,
      build: {
        ssr: true,
        outDir: at('dist/node'),
        emptyOutDir: true,
        rolldownOptions: {
          input: {
            cli: at('src/cli/main.ts'),
            // A job that needs a thread of its own has src/threads/NAME/thread.ts, built as NAME-thread.js.
            ...Object.fromEntries(
              globSync(at('src/threads/*/thread.ts')).map((path) => [`${basename(dirname(path))}-thread`, path]),
            ),
          },
          output: { chunkFileNames: '[name]-[hash].js' },
        },
      },
    },
    // These come after `ssr`, which empties their folder.
    desktopStart: oneScript('electron-main', 'src/hosts/electron/start.ts'),
    desktop: oneScript('desktop', 'src/hosts/electron/main.ts'),
    workerStart: oneScript('wiki-worker', 'src/wiki-worker/start.ts'),
    worker: oneScript('worker', 'src/wiki-worker/main.ts', [compiledModules(at('dist/plugins'), 'worker')]),
    preload: {
      consumer: 'client',
      build: {
        outDir: at('dist/preload'),
        emptyOutDir: true,
        rolldownOptions: {
          input: at('src/hosts/electron/preload.ts'),
          external: ['electron'],
          output: { format: 'cjs', entryFileNames: 'preload.cjs' },
        },
      },
    },
  },
});
