// The wikis that are measured. Each is made once, and kept.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { EDITIONS } from '../../src/testing/command.ts';
import { keep } from './kept.ts';
import { HOME_TEXT, isGenerated, makeWiki } from './make-wiki.ts';

const PLUGINS = ['codemirror', 'highlight', 'katex', 'markdown', 'menubar', 'comments'].map(
  (one) => `tiddlywiki/${one}`,
);
/** Neither Rockpool nor git trusts the stamp of a file that has only just changed. */
const SETTLE_MS = 3000;

export interface Wiki {
  /** As on the command line: `tw5.com`, or a number of notes, which `-plugins` or `-git` may follow. */
  name: string;
  label: string;
  folder: string;
  /** Some of the first note's. */
  text: string;
  /** How many notes were generated. */
  notes: number;
  isInGit: boolean;
}

export const isWikiName = (name: string): boolean => /^(tw5\.com|\d+(-plugins|-git)?)$/.test(name);

export function labelOf(name: string): string {
  const [notes = '', kind = ''] = name.split('-');
  const suffix = { plugins: ' with plugins', git: ' in git' }[kind] ?? '';
  return /^\d+$/.test(notes) ? Number(notes).toLocaleString('en') + suffix : name;
}

/** The same folder serves in git and out of it, so that it needs only one first open. Its repository waits beside it. */
function putInGit(folder: string, isInGit: boolean): void {
  const inside = join(folder, '.git');
  if (existsSync(inside)) renameSync(inside, `${folder}.git`);
  if (!isInGit) return;
  const aside = keep(`${basename(folder)}.git`, (repository) => {
    const settings = [
      'user.name=Benchmark',
      'user.email=benchmark@example.org',
      'core.bigFileThreshold=1',
      'core.compression=0',
      'gc.auto=0',
    ];
    const git = (...args: string[]): unknown =>
      execFileSync('git', [...settings.flatMap((one) => ['-c', one]), `--git-dir=${repository}`, ...args], {
        cwd: folder,
      });
    git('init', '--quiet', '--initial-branch=main');
    git('config', 'core.bare', 'false');
    // With that threshold every file goes straight into one pack, as in a clone.
    git('add', '--all');
    git('commit', '--quiet', '--no-gpg-sign', '--no-verify', '--message', 'Add the notes');
  });
  renameSync(aside, inside);
}

export function removeAdditions({ folder, notes }: Wiki): void {
  const tiddlers = join(folder, 'tiddlers');
  for (const name of notes > 0 ? readdirSync(tiddlers) : [])
    if (!isGenerated(name)) rmSync(join(tiddlers, name), { recursive: true });
}

export async function prepareWiki(name: string): Promise<Wiki> {
  const notes = parseInt(name) || 0;
  const isInGit = name.endsWith('-git');
  const folder = keep(name.replace(/-git$/, ''), (empty) => {
    if (notes > 0) makeWiki(empty, notes, name.endsWith('-plugins') ? PLUGINS : []);
    else cpSync(join(EDITIONS, name), empty, { recursive: true });
  });
  const wiki = {
    name,
    label: labelOf(name),
    folder,
    notes,
    isInGit,
    text: notes > 0 ? HOME_TEXT : 'Make Something of Your Notes',
  };
  removeAdditions(wiki);
  await sleep(Math.max(0, statSync(join(folder, 'tiddlers')).mtimeMs + SETTLE_MS - Date.now()));
  putInGit(folder, isInGit);
  return wiki;
}
