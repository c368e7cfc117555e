import react from '@vitejs/plugin-react';
import { globSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { defineConfig } from 'vite';
import { pluginEnvironments } from './scripts/build-plugins.ts';

const at = (path: string): string => resolve(import.meta.dirname, path);

/** One build for the windows, the views, Node and the plugins. Forge packages dist/ as it is, so what ships is what was tested. */
export default defineConfig({
  root: at('src/renderer'),
  base: './',
  plugins: [react()],
  logLevel: 'warn',
  builder: {},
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
        rolldownOptions: { output: { codeSplitting: { groups: [{ name: 'start', tags: ['$initial'] }] } } },
      },
    },
    view: {
      consumer: 'client',
      build: {
        outDir: at('dist/view'),
        emptyOutDir: true,
        rolldownOptions: { input: at('src/wiki-view/main.ts'), output: { format: 'iife', entryFileNames: 'view.js' } },
      },
    },
    ssr: {
      resolve: { noExternal: true, external: ['tiddlywiki', 'nsfw', 'better-sqlite3', 'sqlite-vec', 'zx', 'electron'] },
      build: {
        ssr: true,
        outDir: at('dist/node'),
        emptyOutDir: true,
        rolldownOptions: {
          input: {
            cli: at('src/cli/main.ts'),
            'wiki-worker': at('src/wiki-worker/main.ts'),
            // A job that needs a thread of its own has src/threads/NAME/thread.ts, built as NAME-thread.js.
            ...Object.fromEntries(
              globSync(at('src/threads/*/thread.ts')).map((path) => [`${basename(dirname(path))}-thread`, path]),
            ),
            'electron-main': at('src/hosts/electron/main.ts'),
          },
          output: { chunkFileNames: '[name]-[hash].js' },
        },
      },
    },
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
