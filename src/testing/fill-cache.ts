import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readWikiFolders } from '../storage/wiki-info.ts';
import { createKernel } from '../wiki-files/kernel/kernel.ts';
import { loadPacks } from '../wiki-files/kernel/plugin-packs.ts';
import { putWiki } from './files.ts';
import { WARM_CACHE } from './warm-cache.ts';

/**
 * Compiles a plain wiki's plugins with the worker's own code, for `warmCache` in this process and those that it starts.
 * It needs the build. Returns the function that deletes them.
 */
export function fillCache(): () => void {
  const folder = mkdtempSync(join(tmpdir(), 'rockpool-warm-cache-'));
  const wiki = putWiki(join(folder, 'wiki'));
  loadPacks(createKernel(wiki), readWikiFolders(wiki), folder);
  process.env[WARM_CACHE] = folder;
  // Every test file, thread and command would otherwise compile the same packages and bundles again.
  process.env.NODE_COMPILE_CACHE = join(folder, 'node');
  return () => rmSync(folder, { recursive: true, force: true });
}
