import { rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Login } from '../../../contracts/git-thread.ts';
import { RockpoolError } from '../../../domain/errors.ts';
import { putInPlace, stageBeside } from '../../../storage/staged-folder.ts';
import { readWikiFolders, WIKI_INFO } from '../../../storage/wiki-info.ts';
import { explainRemoteFailure } from '../explain-failure.ts';
import { findRepository, git, readConfig, type Context, type Repository } from '../repository.ts';
import { lineOf, runGit } from '../run-git.ts';
import { remoteOptions } from './connection.ts';
import { excludeGenerated } from './init.ts';
import { chooseBranch } from './ls-remote.ts';
import { listTree } from './ls-tree.ts';
import { resolveName } from './refs.ts';

/** A remote made for `master` and given `main`, or the other way round, names a branch that it does not have. */
async function checkOutSomeBranch(repo: Repository): Promise<void> {
  const listing = await git(repo, ['for-each-ref', '--format=%(refname:strip=3)', 'refs/remotes/origin']);
  const tips = new Map(
    lineOf(listing)
      .split('\n')
      .filter(Boolean)
      .map((name) => [name, name]),
  );
  const branch = chooseBranch('main', undefined, { tips, main: undefined });
  if (tips.has(branch)) await git(repo, ['checkout', '-q', '--track', `origin/${branch}`]);
}

/** The path of the wiki that is nearest to the root. */
async function findWiki(repo: Repository): Promise<string | undefined> {
  if ((await resolveName(repo, 'HEAD')) === null) await checkOutSomeBranch(repo);
  const paths = [...(await listTree(repo, (await resolveName(repo, 'HEAD')) ?? repo.emptyTree)).keys()];
  const [info] = paths
    .filter((path) => `/${path}`.endsWith(`/${WIKI_INFO}`))
    .sort((a, b) => a.split('/').length - b.split('/').length);
  return info && dirname(info);
}

/** Clones into a new or empty folder, which appears whole or not at all. Gives the folder of the wiki in it. */
export async function clone(context: Context, url: string, folder: string, login: Login): Promise<string> {
  const staging = stageBeside(folder, '.rockpool-clone-');
  try {
    const copy = join(staging, 'clone');
    const options = remoteOptions({ ...context, config: await readConfig(context, staging) }, login, 'fetching');
    const args = ['clone', '--progress', '--template=', '--origin=origin', '--no-hardlinks', '--', url, copy];
    const { status, stderr } = await runGit(context.program, staging, args, options, context.signal);
    if (status !== 0) throw explainRemoteFailure(stderr, folder, url);
    const repo = await findRepository(context, { folder: copy, isSubWiki: false });
    const wiki = repo && (await findWiki(repo));
    if (!wiki) throw new RockpoolError('git-no-wiki', { url });
    readWikiFolders(join(copy, wiki));
    excludeGenerated(copy);
    putInPlace(copy, folder);
    return join(folder, wiki);
  } finally {
    rmSync(staging, { recursive: true, force: true, maxRetries: 5 });
  }
}
