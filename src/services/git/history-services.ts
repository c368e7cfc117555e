import type { Target } from '../../contracts/git-thread.ts';
import type { GitContracts } from '../../contracts/git.ts';
import { RockpoolError } from '../../domain/errors.ts';
import type { Handlers } from '../../ipc/contract.ts';
import { realPath } from '../../storage/paths.ts';
import { tiddlerDate } from '../wikis/capture.ts';
import type { Syncs } from './syncs.ts';
import type { SyncParts } from './workspace-sync.ts';

export function targetOf(syncs: Syncs, workspaceId: string, folderId: string): Target {
  const folder = syncs.of(workspaceId).folders.find(({ id }) => id === folderId)?.folder;
  if (folder === undefined) throw new RockpoolError('workspace-unknown', { name: folderId });
  return { folder, isSubWiki: folderId !== workspaceId };
}

export function historyServices({
  syncs,
  gitThread,
  wikis,
  preferences,
}: Pick<SyncParts, 'gitThread' | 'wikis' | 'preferences'> & { syncs: Syncs }): Handlers<GitContracts['history']> {
  /** What a change replaces must be in the history first. `subject` words the commit of the result. */
  function betweenBackups(
    id: string,
    folderId: string,
    subject: string | undefined,
    change: (target: Target) => Promise<void>,
  ): Promise<void> {
    const sync = syncs.of(id);
    sync.requireWritable();
    const target = targetOf(syncs, id, folderId);
    // A sync that is waiting for its server would keep the user waiting too.
    sync.cancel();
    return sync.enqueue(async (signal) => {
      const [failure] = await sync.runNow('backup', signal);
      if (failure) throw RockpoolError.from(failure);
      if (signal.aborted) throw new RockpoolError('cancelled');
      await change(target);
      await sync.runNow('backup', signal, subject === undefined ? undefined : { folder: target.folder, subject });
    });
  }

  return {
    log: (id, folderId, limit, signal) =>
      gitThread.use(({ history }) => history.log(targetOf(syncs, id, folderId), limit, signal)),
    changes: (id, folderId, commit, signal) =>
      gitThread.use(({ history }) => history.changes(targetOf(syncs, id, folderId), commit, signal)),
    read: (id, folderId, ref, signal) =>
      gitThread.use(({ history }) => history.read(targetOf(syncs, id, folderId), ref, signal)),
    versions: async (id, title, signal) => {
      const file = await wikis.of(id).git.fileOf(title);
      const folderId = file ? syncs.of(id).folders.find(({ folder }) => folder === file.home)?.id : id;
      // A note of an included wiki has its history there.
      if (folderId === undefined) return { folderId: id, versions: [] };
      const target = targetOf(syncs, id, folderId);
      return {
        folderId,
        versions: await gitThread.use(({ history }) =>
          history.versions(target, title, file && realPath(file.path), signal),
        ),
      };
    },
    fileSides: (id, folderId, kept, signal) =>
      gitThread.use(({ fileConflicts }) => fileConflicts.read(targetOf(syncs, id, folderId), kept, signal)),
    settleFile: (id, folderId, kept, stamp, choice) =>
      betweenBackups(id, folderId, undefined, (target) =>
        gitThread.use(({ fileConflicts }) => fileConflicts.settle(target, kept, stamp, choice)),
      ),
    restore: async (id, folderId, ref, title) => {
      const source = targetOf(syncs, id, folderId);
      const old = ref.title === null ? null : await gitThread.use(({ history }) => history.read(source, ref));
      if (!old) throw new RockpoolError('note-missing', { title });
      return betweenBackups(id, folderId, preferences.translator.t('git.message.restored', { title }), (target) => {
        const fields = { ...old, title, ...(old.modified && { modified: tiddlerDate() }) };
        return wikis.of(id).git.restore(fields, target.isSubWiki ? target.folder : null);
      });
    },
  };
}
