import type { Conflict } from '../../contracts/notes.ts';
import type { WikiStatus } from '../../contracts/wikis.ts';
import { useSyncStatus } from '../git/sync-look.tsx';

/** With a folder, it is one between two files that hold no notes, and its title and its copy are their paths. */
export interface ListedConflict extends Conflict {
  folderId?: string;
}

/** A workspace's conflicts of every kind, and the marks by which a version is known to be this device's. */
export function useConflicts(
  workspaceId: string,
  status: WikiStatus | undefined,
): { conflicts: ListedConflict[]; deviceIds: string[] } {
  const folders = useSyncStatus(workspaceId).value?.folders ?? [];
  const inFiles = folders.flatMap(({ id, fileConflicts }) =>
    fileConflicts.map(({ path, kept }) => ({ title: path, copy: kept, folderId: id })),
  );
  return {
    conflicts: [...(status?.health.conflicts ?? []), ...inFiles],
    deviceIds: folders.map(({ deviceId }) => deviceId),
  };
}
