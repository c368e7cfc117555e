import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { EDITIONS, REPOSITORY } from '../../src/testing/command.ts';

const FILTER = '[!is[system]]';
/** What tw5.com's own `static` target renders its notes through. Without it, global macros are not expanded. */
const TEMPLATE = '$:/core/templates/static.tiddler.html';

async function timed(args: string[]): Promise<number> {
  const start = performance.now();
  await promisify(execFile)(process.execPath, args, { maxBuffer: 64 * 1024 * 1024 });
  return performance.now() - start;
}

/** Whole-command times for making a static site of tw5.com, each into a new folder and with no cache. */
export async function benchPublish(): Promise<{ rockpoolMs: number; stockMs: number }> {
  const root = mkdtempSync(join(tmpdir(), 'rockpool-bench-'));
  const [wiki, out, data] = ['wiki', 'out', 'data'].map((name) => join(root, name)) as [string, string, string];
  const commands = {
    rockpoolMs: [
      join(REPOSITORY, 'bin', 'rockpool.js'),
      'publish',
      wiki,
      out,
      '--filter',
      FILTER,
      '--base-url',
      'https://example.org/',
      '--data-dir',
      data,
    ],
    stockMs: [
      join(EDITIONS, '..', 'tiddlywiki.js'),
      wiki,
      '--output',
      out,
      '--render',
      FILTER,
      '[encodeuricomponent[]addsuffix[.html]]',
      'text/plain',
      TEMPLATE,
    ],
  };
  try {
    cpSync(join(EDITIONS, 'tw5.com'), wiki, { recursive: true });
    const rockpoolMs = await timed(commands.rockpoolMs);
    rmSync(out, { recursive: true });
    return { rockpoolMs, stockMs: await timed(commands.stockMs) };
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
