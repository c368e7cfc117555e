import { createElement, lazy, Suspense, type ReactNode } from 'react';
import type { WikiStatus } from '../../contracts/wikis.ts';
import type { Workspace } from '../../contracts/workspaces.ts';
import type { CommandId } from '../../domain/commands.ts';
import { ErrorBoundary } from '../components/error-boundary.tsx';
import { featureFor } from '../features.ts';
import { KeysWait } from '../ready-for-keys.ts';

const AddWorkspaceDialog = lazy(() => import('../workspaces/add-workspace-dialog.tsx'));

/** A command that opens a dialog, with what it was run on. */
export interface DialogRequest {
  command: CommandId;
  workspaceId: string | undefined;
  argument: string | undefined;
}

export const opensDialog = ({ command, workspaceId }: DialogRequest): boolean =>
  command === 'addWorkspace' ||
  Boolean(featureFor('dialogs', command) ?? (workspaceId && featureFor('workspaceDialogs', command)));

interface OpenDialogProps extends DialogRequest {
  workspaces: Workspace[];
  statuses: Record<string, WikiStatus | undefined>;
  show: (place: string, note?: string) => void;
  onClose: () => void;
}

function dialogFor({
  command,
  workspaceId,
  argument,
  workspaces,
  statuses,
  show,
  onClose,
}: OpenDialogProps): ReactNode {
  const workspace = workspaces.find(({ id }) => id === workspaceId);
  if (command === 'addWorkspace')
    return <AddWorkspaceDialog workspaces={workspaces} current={workspace} onAdded={show} onClose={onClose} />;
  const plain = featureFor('dialogs', command);
  if (plain) return createElement(plain, { argument, show, onClose });
  const dialog = featureFor('workspaceDialogs', command);
  if (!dialog || !workspace) return null;
  const onOpenNote = (note: string): void => {
    onClose();
    show(workspace.id, note);
  };
  return createElement(dialog, { workspace, status: statuses[workspace.id], argument, onClose, onOpenNote });
}

export function OpenDialog(props: OpenDialogProps): ReactNode {
  return (
    <ErrorBoundary key={props.command}>
      <Suspense fallback={<KeysWait />}>{dialogFor(props)}</Suspense>
    </ErrorBoundary>
  );
}
