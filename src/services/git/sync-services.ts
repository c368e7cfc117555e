import { join } from 'node:path';
import type { CloneEvent, GitContracts } from '../../contracts/git.ts';
import { RockpoolError } from '../../domain/errors.ts';
import type { Handlers } from '../../ipc/contract.ts';
import { isInside, realPath } from '../../storage/paths.ts';
import { abortable$ } from '../abortable.ts';
import type { HostWindow } from '../host.ts';
import { typedPath } from '../workspaces/list-folder.ts';
import { folderNameFor } from '../workspaces/new-wiki.ts';
import { loginFor, tokenName, typedRemote } from './folders.ts';
import { targetOf } from './history-services.ts';
import type { Syncs } from './syncs.ts';
import type { SyncParts } from './workspace-sync.ts';

interface CloneRequest {
  address: string;
  token: string | null;
  name: string;
  parentFolder: string;
}

async function cloneWorkspace(
  parts: SyncParts,
  request: CloneRequest,
  signal: AbortSignal,
  tell: (event: CloneEvent) => void,
): Promise<void> {
  const { gitThread, secrets, workspaces, analytics } = parts;
  const { kind, url, secret } = typedRemote(request.address);
  const folder = realPath(join(typedPath(request.parentFolder), folderNameFor(request.name)));
  const around = [...workspaces.list, ...workspaces.subWikis$.value].find((other) => isInside(other.folder, folder));
  if (around) throw new RockpoolError('folder-in-use', { path: folder, name: around.name });
  const token = kind === 'http' ? (request.token ?? secret) : undefined;
  const login = token === undefined ? await loginFor(secrets, url) : { url, token };
  const wiki = await gitThread.use(({ repository }) => {
    const watching = repository
      .progress$(folder)
      .subscribe({ next: ({ percent = 0 }) => tell({ percent }), error: () => undefined });
    return repository.clone(url, folder, login, signal).finally(() => watching.unsubscribe());
  });
  if (token !== undefined) await secrets.set(tokenName(url), token);
  const { id } = workspaces.addForeignFolder(wiki);
  workspaces.update(id, { name: request.name });
  analytics.track('workspace.created', { source: 'clone' });
  tell({ workspaceId: id });
}

export function syncServices(parts: SyncParts & { syncs: Syncs }, window: HostWindow): Handlers<GitContracts['sync']> {
  const { syncs, gitThread, secrets, gitSettings, windows } = parts;

  /** Where there is nothing to do it with yet, the window shows how to set that up. */
  const runOrExplain = async (workspaceId: string, occasion: 'manual' | 'backup'): Promise<void> => {
    const sync = syncs.of(workspaceId);
    sync.requireWritable();
    await sync.run(occasion);
    const isSetUp = sync.status?.folders.some(({ hasRepository, remote }) =>
      occasion === 'manual' ? remote !== null : hasRepository,
    );
    if (!isSetUp) windows.tell(window.kind, { type: 'run', command: 'syncStatus', workspaceId });
  };

  return {
    status$: (id) => syncs.status$(id),
    refresh: async (id) => void (await syncs.of(id).survey()),
    now: (id) => runOrExplain(id, 'manual'),
    backUp: (id) => runOrExplain(id, 'backup'),
    cancel: (id) => syncs.of(id).cancel(),
    start: (id) => {
      syncs.of(id).requireWritable();
      return syncs.of(id).start();
    },
    declineOffer: (id) => {
      gitSettings.choose(id, { hasDeclinedOffer: true });
      syncs.of(id).changed$.next();
    },
    declineRemote: (id, address) => {
      gitSettings.choose(id, { declinedRemotes: [...(gitSettings.choicesOf(id).declinedRemotes ?? []), address] });
      syncs.of(id).changed$.next();
    },
    setRemote: (id, folderId, address) => {
      const sync = syncs.of(id);
      const target = targetOf(syncs, id, folderId);
      const remote = address.trim() === '' ? null : typedRemote(address);
      sync.requireWritable();
      sync.cancel();
      return sync.enqueue(async () => {
        const surveys = await sync.survey();
        if (!surveys.find((survey) => survey.target.folder === target.folder)?.facts)
          throw new RockpoolError('git-no-repository', { path: target.folder });
        // One remote for both would merge a sub-wiki's private notes into the wiki's repository.
        if (remote && surveys.some((other) => other.remote === remote.url && other.target.folder !== target.folder)) {
          throw new RockpoolError('git-remote-shared', { url: remote.url });
        }
        await gitThread.use(({ repository }) => repository.setRemote(target, remote?.url ?? null));
        if (remote?.secret !== undefined) await secrets.set(tokenName(remote.url), remote.secret);
        sync.forgetFailure(target.folder);
        await sync.survey();
      });
    },
    setToken: async (id, folderId, token) => {
      const sync = syncs.of(id);
      const { folder } = targetOf(syncs, id, folderId);
      const remote = (await sync.survey()).find(({ target }) => target.folder === folder)?.remote;
      if (!remote) throw new RockpoolError('git-address-invalid');
      await secrets.set(tokenName(remote), token);
      sync.forgetFailure(folder);
    },
    automate: (id, change) => {
      gitSettings.choose(id, change);
      syncs.of(id).changed$.next();
    },
    preferences$: () => gitSettings.preferences$,
    setPreferences: (change) => gitSettings.setPreferences(change),
    clone$: (request) => abortable$((emit, signal) => cloneWorkspace(parts, request, signal, emit)),
  };
}
