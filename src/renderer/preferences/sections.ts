import { fromFeatures } from '../features.ts';
import { general, miniWindow } from './general.tsx';
import { groups } from './groups.tsx';
import { httpApi } from './http-api.tsx';
import { logs } from './logs.tsx';
import { notifications } from './notifications.tsx';
import { privacy } from './privacy.tsx';
import type { Section, WorkspaceControlProps } from './section.ts';
import { shortcuts } from './shortcuts.tsx';
import { subWikis } from './sub-wikis.tsx';
import { updates } from './updates.tsx';
import { workspaceGeneral } from './workspace-general.tsx';

export const APP_SECTIONS: Section[] = [
  general,
  miniWindow,
  shortcuts,
  groups,
  ...fromFeatures('appSections'),
  notifications,
  privacy,
  updates,
  logs,
];

export const WORKSPACE_SECTIONS: Section<WorkspaceControlProps>[] = [
  workspaceGeneral,
  ...fromFeatures('workspaceSections'),
  subWikis,
  httpApi,
];
