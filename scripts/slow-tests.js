/**
 * The files of unit tests that take more than about seven seconds, slowest first. Vitest starts with them, and
 * `npm run check` runs only those that lie beside a changed file.
 */
export const SLOW_TESTS = [
  'src/plugins/as-stock.test.ts',
  'src/wiki-files/disk/safe-write.test.ts',
  'src/services/transfer/publish.test.ts',
  'scripts/package.test.ts',
  'src/services/git/syncs.test.ts',
  'src/wiki-worker/code-gate/code-gate.test.ts',
  'src/wiki-files/privacy.test.ts',
  'src/services/damaged-files.test.ts',
  'src/plugins/markup/any-input.test.ts',
  'src/cli/main.test.ts',
  'src/services/transfer/export.test.ts',
  'src/services/search/search.test.ts',
  'src/wiki-worker/store/note-store.test.ts',
  'src/cli/transfer-commands.test.ts',
  'src/services/transfer/canaries.test.ts',
  'src/wiki-worker/staged-load.test.ts',
  'src/wiki-files/disk/write-planner.test.ts',
  'src/wiki-worker/watch/disk-sync.test.ts',
  'src/wiki-files/disk/drive-copies.test.ts',
  'src/threads/git/sync.test.ts',
  'src/cli/agent-commands.test.ts',
  'src/services/agent/tools/wiki-tools.test.ts',
  'src/services/agent/tools/outside-tools.test.ts',
  'src/services/transfer/import.test.ts',
  'src/wiki-view/sync/view-sync.test.ts',
  'src/services/wikis/wiki-runner.test.ts',
  'src/tiddlywiki/patches/speed-ups.test.ts',
];
