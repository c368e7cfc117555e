import type { ParseKeys } from 'i18next';
import type { ComponentType } from 'react';
import type { Workspace } from '../../contracts/workspaces.ts';

export interface ControlProps {
  /** The row's label, which is the control's accessible name. */
  label: string;
  disabled: boolean;
}

export interface WorkspaceControlProps extends ControlProps {
  workspace: Workspace;
}

/** One setting. Search looks at its label, its hint and its `words`. */
export interface Row<Props = ControlProps> {
  label: ParseKeys;
  hint?: ParseKeys;
  words?: ParseKeys[];
  Control: ComponentType<Props>;
  /** Puts the control under the label, at full width. */
  isWide?: boolean;
  /** A browser cannot do it, and the row says so there. */
  needsDesktop?: boolean;
}

export interface Section<Props = ControlProps> {
  /** Names it in links, so it never changes. */
  id: string;
  title: ParseKeys;
  rows: Row<Props>[];
}
