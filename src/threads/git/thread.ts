// The entry of the thread that runs git, so that neither its output nor a merge holds up the app or a wiki.
import { workerData, type MessagePort } from 'node:worker_threads';
import { filter, map, Subject } from 'rxjs';
import { gitThreadContracts, type GitThreadOptions, type Progress, type Target } from '../../contracts/git-thread.ts';
import { emitterPortChannel } from '../../ipc/channel.ts';
import { serve } from '../../ipc/dispatcher.ts';
import { clone } from './commands/clone.ts';
import { init } from './commands/init.ts';
import { currentBranch } from './commands/refs.ts';
import { setRemote } from './commands/remote.ts';
import { readFileConflict, settleFileConflict } from './file-conflicts.ts';
import { findGit, type GitProgram } from './find-git.ts';
import { changesOf, digestOf, noteVersions, readVersion, wikiLog } from './history.ts';
import { inspect } from './inspect.ts';
import { findRepository, tryGit, type Context, type Repository } from './repository.ts';
import { backUp, requireRepository, sync } from './sync.ts';

const { port, options } = workerData as { port: MessagePort; options: GitThreadOptions };
const progress$ = new Subject<{ folder: string; progress: Progress }>();
const underWay = new Set<Promise<unknown>>();
let program: GitProgram | undefined;

function run<T>(folder: string, signal: AbortSignal, task: (context: Context) => Promise<T>): Promise<T> {
  program ??= findGit(options.embeddedGit);
  const result = task({ program, signal, onProgress: (progress) => progress$.next({ folder, progress }) });
  underWay.add(result);
  return result.finally(() => underWay.delete(result));
}

const inRepository = <T>(target: Target, signal: AbortSignal, task: (repo: Repository) => Promise<T>): Promise<T> =>
  run(target.folder, signal, async (context) => task(await requireRepository(context, target)));

serve(
  emitterPortChannel(port),
  gitThreadContracts,
  {
    repository: {
      inspect: (target, depth, signal) =>
        run(target.folder, signal, async (context) => {
          const repo = await findRepository(context, target);
          return repo ? inspect(repo, depth === 'files' ? options.cacheFolder : null) : null;
        }),
      init: (target, signal) =>
        run(target.folder, signal, async (context) => {
          if ((await findRepository(context, target))?.prefix !== '')
            await init(context, target.folder, target.isSubWiki);
        }),
      setRemote: (target, address, signal) =>
        inRepository(target, signal, async (repo) => setRemote(repo, await currentBranch(repo), address)),
      backUp: (job, signal) => run(job.folder, signal, (context) => backUp(context, job)),
      sync: (job, login, signal) => run(job.folder, signal, (context) => sync(context, job, login)),
      tidy: (target, signal) =>
        inRepository(target, signal, async (repo) => void (await tryGit(repo, ['gc', '--auto', '--quiet']))),
      clone: (url, folder, login, signal) => run(folder, signal, (context) => clone(context, url, folder, login)),
      progress$: (wanted) =>
        progress$.pipe(
          filter(({ folder }) => folder === wanted),
          map(({ progress }) => progress),
        ),
      idle: async () => void (await Promise.allSettled(underWay)),
    },
    fileConflicts: {
      read: (target, kept, signal) => inRepository(target, signal, (repo) => readFileConflict(repo, kept)),
      settle: (target, kept, stamp, choice, signal) =>
        inRepository(target, signal, (repo) => settleFileConflict(repo, kept, stamp, choice)),
    },
    history: {
      log: (target, limit, signal) => inRepository(target, signal, (repo) => wikiLog(repo, limit)),
      changes: (target, commit, signal) => inRepository(target, signal, (repo) => changesOf(repo, commit)),
      digest: (target, names, signal) => inRepository(target, signal, (repo) => digestOf(repo, names)),
      versions: (target, title, file, signal) =>
        inRepository(target, signal, (repo) => noteVersions(repo, title, file)),
      read: (target, ref, signal) => inRepository(target, signal, (repo) => readVersion(repo, ref)),
    },
  },
  { onUnexpected: (error, method) => console.error(`${method} failed:`, error) },
);
