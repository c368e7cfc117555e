import react from '@vitejs/plugin-react';
import { resolve } from 'node:path';
import { defineConfig } from 'vite';

const at = (path: string): string => resolve(import.meta.dirname, path);

/** One build with four outputs. Forge packages dist/ as it is, so what ships is what was tested. */
export default defineConfig({
  root: at('src/renderer'),
  base: './',
  plugins: [react()],
  logLevel: 'warn',
  builder: {},
  environments: {
    client: {
      build: { outDir: at('dist/renderer'), emptyOutDir: true, chunkSizeWarningLimit: 1000 },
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
      resolve: { noExternal: true, external: ['tiddlywiki', 'nsfw', 'better-sqlite3', 'electron'] },
      build: {
        ssr: true,
        outDir: at('dist/node'),
        emptyOutDir: true,
        rolldownOptions: {
          input: {
            cli: at('src/cli/main.ts'),
            'wiki-worker': at('src/wiki-worker/main.ts'),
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
