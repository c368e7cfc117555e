import { lazy, type ComponentType } from 'react';
import type { CommandId } from '../../domain/commands.ts';
import type { WorkspaceDialogProps } from '../components/app-dialog.tsx';

/** The commands that open a dialog about a workspace. */
export const WORKSPACE_DIALOGS = {
  conflicts: lazy(() => import('../health/conflicts-dialog.tsx')),
  problems: lazy(() => import('../health/problems-dialog.tsx')),
  trash: lazy(() => import('../health/trash-dialog.tsx')),
  removeWorkspace: lazy(() => import('../workspaces/remove-dialog.tsx')),
} satisfies Partial<Record<CommandId, ComponentType<WorkspaceDialogProps>>>;

export type WorkspaceDialog = keyof typeof WORKSPACE_DIALOGS;

export const opensWorkspaceDialog = (command: CommandId): command is WorkspaceDialog => command in WORKSPACE_DIALOGS;
