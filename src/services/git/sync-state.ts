import type { SyncState } from '../../contracts/git.ts';
import type { ErrorCode, ErrorData } from '../../domain/errors.ts';
import type { Survey } from './folders.ts';

type Reason = 'offline' | 'credentials' | 'busy' | 'other';

const REASONS: Partial<Record<ErrorCode, Reason>> = {
  'git-offline': 'offline',
  'git-token-needed': 'credentials',
  'git-token-refused': 'credentials',
  'git-key-refused': 'credentials',
  'git-locked': 'busy',
  'git-other-sync': 'busy',
  'git-remote-busy': 'busy',
  'git-user-at-work': 'busy',
};
export const reasonFor = ({ code }: ErrorData): Reason => REASONS[code] ?? 'other';

/** The one word for a workspace: what most needs the user comes first. */
export function stateOf(surveys: Survey[], errors: ErrorData[], isBusy: boolean, hasConflicts: boolean): SyncState {
  if (isBusy) return 'syncing';
  if (errors.some((error) => reasonFor(error) !== 'offline')) return 'failed';
  if (surveys.every(({ facts }) => !facts)) return 'none';
  if (hasConflicts) return 'conflict';
  if (errors.length > 0) return 'offline';
  return surveys.some(({ facts }) => facts?.hasUncommitted || facts?.hasUnpushed) ? 'changed' : 'clean';
}
