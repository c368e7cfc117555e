import type { ParseKeys } from 'i18next';
import type { ComponentType } from 'react';
import type { AppContracts } from '../contracts/app.ts';
import type { Workspace } from '../contracts/workspaces.ts';
import type { CommandId } from '../domain/commands.ts';
import type { Remotes } from '../ipc/contract.ts';
import type { WindowDialogProps, WorkspaceDialogProps } from './components/app-dialog.tsx';
import type { StatusItemProps } from './components/status-button.tsx';
import type { Section, WorkspaceControlProps } from './preferences/section.ts';
import type { AddTab } from './workspaces/add-form.tsx';

export interface CommandContext {
  services: Remotes<AppContracts>;
  /** The workspace that the command is about. */
  workspaceId: string | undefined;
  /** What a wiki view sent with the command, such as a note's title. It is the wiki's text, and not to be trusted. */
  argument: string | undefined;
  /** Shows a workspace or a page, and perhaps a note of that workspace. */
  show: (place: string, note?: string) => void;
}

export interface PageProps {
  workspaces: Workspace[];
  /** The workspace that the window showed last. */
  lastWorkspace: Workspace | undefined;
  show: CommandContext['show'];
}

/** What a feature adds to the windows. Every window loads this object at its start, so components in it are lazy. */
export interface WindowFeature {
  commands?: Partial<Record<CommandId, (context: CommandContext) => unknown>>;
  /** Commands that open a dialog about a workspace. */
  workspaceDialogs?: Partial<Record<CommandId, ComponentType<WorkspaceDialogProps>>>;
  /** Commands that open a dialog which needs no workspace. */
  dialogs?: Partial<Record<CommandId, ComponentType<WindowDialogProps>>>;
  /** Each id is also in `PAGES`. */
  pages?: { id: string; label: ParseKeys; Icon: ComponentType; Page: ComponentType<PageProps> }[];
  statusItems?: ComponentType<StatusItemProps>[];
  /** Laid over a workspace's icon in the rail. */
  railMarks?: ComponentType<{ workspace: Workspace }>[];
  /** Shown above a workspace's wiki. */
  banners?: ComponentType<StatusItemProps>[];
  addTabs?: AddTab[];
  appSections?: Section[];
  workspaceSections?: Section<WorkspaceControlProps>[];
}
