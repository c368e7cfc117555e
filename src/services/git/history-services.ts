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
    restore: (id, folderId, ref, title) => {
      const sync = syncs.of(id);
      sync.requireWritable();
      const target = targetOf(syncs, id, folderId);
      // A sync that is waiting for its server would keep the user waiting too.
      sync.cancel();
      return sync.enqueue(async (signal) => {
        const old = ref.title === null ? null : await gitThread.use(({ history }) => history.read(target, ref));
        if (!old) throw new RockpoolError('note-missing', { title });
        // The version that is replaced must be in the history first.
        const [failure] = await sync.runNow('backup', signal);
        if (failure) throw RockpoolError.from(failure);
        if (signal.aborted) throw new RockpoolError('cancelled');
        const fields = { ...old, title, ...(old.modified && { modified: tiddlerDate() }) };
        await wikis.of(id).git.restore(fields, target.isSubWiki ? target.folder : null);
        const subject = preferences.translator.t('git.message.restored', { title });
        await sync.runNow('backup', signal, { folder: target.folder, subject });
      });
    },
  };
}
