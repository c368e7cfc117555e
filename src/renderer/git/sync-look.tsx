// How each sync state looks and is worded, wherever it shows.
import CallSplit from '@mui/icons-material/CallSplit';
import Check from '@mui/icons-material/Check';
import CloudOff from '@mui/icons-material/CloudOff';
import History from '@mui/icons-material/History';
import MoreHoriz from '@mui/icons-material/MoreHoriz';
import Sync from '@mui/icons-material/Sync';
import SyncProblem from '@mui/icons-material/SyncProblem';
import type { TFunction } from 'i18next';
import type { SyncState, SyncStatus } from '../../contracts/git.ts';
import { useApp } from '../app-context.ts';
import { useStream, type Loaded } from '../hooks.ts';

export const ICONS: Record<SyncState, typeof Sync> = {
  none: History,
  clean: Check,
  changed: MoreHoriz,
  syncing: Sync,
  offline: CloudOff,
  conflict: CallSplit,
  failed: SyncProblem,
};

export const isUrgent = (state: SyncState): boolean => state === 'failed' || state === 'conflict';
export const hasRemote = ({ folders }: SyncStatus): boolean => folders.some(({ remote }) => remote !== null);

export function stateText(t: TFunction, status: SyncStatus): string {
  if (status.progress) return t(`git.steps.${status.progress.step}`);
  return status.state === 'clean' && !hasRemote(status) ? t('git.backedUp') : t(`git.states.${status.state}`);
}

export function useSyncStatus(workspaceId: string): Loaded<SyncStatus> {
  const { value, error } = useStream(useApp().services.sync.status$, workspaceId);
  return { value: value ?? undefined, error };
}
