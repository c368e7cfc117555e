import { lazy } from 'react';
import type { WindowFeature } from '../feature-types.ts';
import { ReloadDialog, SafeModeDialog } from './reload-dialog.tsx';

export const feature: WindowFeature = {
  workspaceDialogs: {
    reload: ReloadDialog,
    safeMode: SafeModeDialog,
    conflicts: lazy(() => import('./conflicts-dialog.tsx')),
    problems: lazy(() => import('./problems-dialog.tsx')),
    trash: lazy(() => import('./trash-dialog.tsx')),
  },
  dialogs: { reportProblem: lazy(() => import('./report-dialog.tsx')) },
};
