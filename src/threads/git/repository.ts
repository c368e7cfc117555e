import { randomBytes } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Progress, Target } from '../../contracts/git-thread.ts';
import { findGitFolder } from '../../storage/git-folder.ts';
import { isInside, realPath, requireFolder } from '../../storage/paths.ts';
import { explainFailure, lockNamedIn } from './explain-failure.ts';
import { ownFolderIn } from '../../wiki-files/file-lock.ts';
import type { GitProgram } from './find-git.ts';
import { itemsOf, runGit, type GitResult, type RunOptions } from './run-git.ts';
import { outlastLock } from './stale-locks.ts';

/** What one request works with. */
export interface Context {
  program: GitProgram;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** The repository that a wiki is in, for the length of one request. Paths in it go from its root, with slashes. */
export interface Repository extends Context, Target {
  root: string;
  gitFolder: string;
  /** Where its refs are, which differs in a linked work tree. */
  commonFolder: string;
  /** The wiki's path with a closing slash, or empty if the wiki is the whole repository. */
  prefix: string;
  config: Map<string, string>;
  emptyTree: string;
}

const EMPTY_TREES = {
  sha1: '4b825dc642cb6eb9a060e54bf8d69288fbee4904',
  sha256: '6ef19b41225c5369f1c104d45d8d85efa9b057b53b14b4b9b939dd74decc5321',
};
const MOST_LOCKS = 4;
const NO_REPOSITORY = 'not a git repository';

/** Runs git in the repository, whatever its exit status. It gets past a lock that a killed git left there, or in `also`. */
export async function tryGit(
  repo: Repository,
  args: string[],
  options: RunOptions = {},
  also: string[] = [],
): Promise<GitResult> {
  const folders = [repo.gitFolder, repo.commonFolder, ...also];
  for (let locks = 0; ; locks++) {
    const result = await runGit(repo.program, repo.root, args, options, repo.signal);
    const named = result.status === 0 ? undefined : lockNamedIn(result.stderr);
    const lock = named && realPath(resolve(repo.root, named));
    if (!lock || locks === MOST_LOCKS || !folders.some((folder) => isInside(folder, lock))) return result;
    await outlastLock(lock, [repo.root, ...folders], repo.signal);
  }
}

export async function git(repo: Repository, args: string[], options: RunOptions = {}): Promise<GitResult> {
  const result = await tryGit(repo, args, options);
  if (result.status !== 0 && !options.accept?.includes(result.status)) throw explainFailure(result.stderr, repo.folder);
  return result;
}

export const scratchFolderOf = ({ gitFolder }: Repository): string => join(ownFolderIn(gitFolder), 'scratch');

/** A new folder that lasts until the end of the job. A git that outlived an earlier job cannot be using it. */
export function newScratchFolder(repo: Repository): string {
  const folder = join(scratchFolderOf(repo), randomBytes(6).toString('hex'));
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** A setting's last value counts, except that a remote is fetched from its first address. */
export async function readConfig({ program, signal }: Context, folder: string): Promise<Map<string, string>> {
  const result = await runGit(program, folder, ['config', '-z', '--list'], {}, signal);
  // Taken for empty, the settings would name no remote, and a sync would seem to have nothing to send.
  if (result.status !== 0 && !result.stderr.includes(NO_REPOSITORY)) throw explainFailure(result.stderr, folder);
  const config = new Map<string, string>();
  for (const item of itemsOf(result)) {
    const key = item.split('\n', 1)[0] ?? '';
    const value = item.slice(key.length + 1);
    const isFurtherAddress = /^remote\..+\.url$/.test(key) && value !== '' && config.get(key);
    if (!isFurtherAddress) config.set(key, value);
  }
  return config;
}

/** Undefined if the folder is in no repository, or in one that ignores it, as one for a home folder's settings would. */
export async function findRepository(context: Context, target: Target): Promise<Repository | undefined> {
  const { folder, isSubWiki } = target;
  requireFolder(folder);
  if (findGitFolder(folder) === undefined) return undefined;
  const ask = (...args: string[]): Promise<GitResult> => runGit(context.program, folder, args, {}, context.signal);
  const [places, config] = await Promise.all([
    ask('rev-parse', '--show-toplevel', '--absolute-git-dir', '--git-common-dir', '--show-prefix'),
    readConfig(context, folder),
  ]);
  if (places.stderr.includes(NO_REPOSITORY)) return undefined;
  if (places.status !== 0) throw explainFailure(places.stderr, folder);
  const [root = '', gitFolder = '', commonFolder = '', prefix = ''] = places.stdout.toString().split('\n');
  if (prefix !== '' && (await ask('check-ignore', '-q', isSubWiki ? 'note.tid' : 'tiddlers/note.tid')).status === 0)
    return undefined;
  return {
    ...context,
    folder,
    isSubWiki,
    root: realPath(root),
    gitFolder: realPath(gitFolder),
    commonFolder: realPath(resolve(folder, commonFolder)),
    prefix,
    config,
    emptyTree: config.get('extensions.objectformat') === 'sha256' ? EMPTY_TREES.sha256 : EMPTY_TREES.sha1,
  };
}
