const OFF_MAIN_THREAD = ['domain', 'ipc', 'contracts', 'localization', 'tiddlywiki', 'storage', 'wiki-files'];

/** What each folder of src/ may import, besides itself. */
const layers = {
  domain: [],
  ipc: ['domain'],
  contracts: ['domain', 'ipc'],
  localization: ['domain'],
  tiddlywiki: ['domain', 'ipc', 'contracts'],
  storage: ['domain'],
  'page-link': ['domain', 'ipc'],
  'wiki-files': ['domain', 'contracts', 'localization', 'tiddlywiki', 'storage'],
  'wiki-worker': OFF_MAIN_THREAD,
  'threads/git': OFF_MAIN_THREAD,
  'threads/search': OFF_MAIN_THREAD,
  // An export or a site is made from a wiki that is opened as the worker would open it.
  'threads/transfer': [...OFF_MAIN_THREAD, 'wiki-worker/open-wiki.ts'],
  'wiki-view': ['domain', 'ipc', 'contracts', 'tiddlywiki', 'page-link'],
  renderer: ['domain', 'ipc', 'contracts', 'localization', 'page-link'],
  services: ['domain', 'ipc', 'contracts', 'localization', 'storage'],
  'hosts/browser': ['domain', 'ipc', 'contracts', 'services'],
  'hosts/electron': ['domain', 'ipc', 'contracts', 'services', 'localization', 'storage/compiled-code.ts'],
  cli: ['domain', 'ipc', 'contracts', 'localization', 'storage', 'services', 'hosts/browser'],
  plugins: ['domain', 'tiddlywiki'],
};
const tests = '\\.test\\.ts$|^src/testing/';

module.exports = {
  forbidden: [
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
    { name: 'no-unresolved', severity: 'error', from: {}, to: { couldNotResolve: true } },
    ...Object.entries(layers).map(([layer, allowed]) => ({
      name: `layer-${layer.replace('/', '-')}`,
      severity: 'error',
      from: { path: `^src/${layer}/`, pathNot: tests },
      to: { path: '^src/', pathNot: `^src/(${[layer, ...allowed].join('|')})(/|$)` },
    })),
    {
      name: 'no-node-in-pages',
      severity: 'error',
      from: {
        path: '^src/(domain|ipc|contracts|localization|tiddlywiki|page-link|plugins|wiki-view|renderer)/',
        pathNot: tests,
      },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'pages-take-only-types-from-contracts',
      comment: 'Schemas are for the dispatcher. In a page they would only add zod to what it must load.',
      severity: 'error',
      from: { path: '^src/(page-link|wiki-view|renderer)/', pathNot: tests },
      to: { path: '^src/contracts/', dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'electron-only-in-its-host',
      severity: 'error',
      from: { pathNot: '^src/hosts/electron/' },
      to: { path: 'node_modules/electron/' },
    },
    {
      name: 'one-composition-root',
      severity: 'error',
      from: { pathNot: '^src/services/container\\.ts$' },
      to: { path: 'node_modules/inversify/' },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default'] },
  },
};
