import { lazy } from 'react';
import type { WindowFeature } from '../feature-types.ts';

export const feature: WindowFeature = {
  dialogs: { importWiki: lazy(() => import('./import-dialog.tsx')) },
  workspaceDialogs: {
    exportWiki: lazy(() => import('./export-dialog.tsx')),
    publishSite: lazy(() => import('./publish-dialog.tsx')),
    buildTargets: lazy(() => import('./build-dialog.tsx')),
  },
  addTabs: [{ label: 'transfer.import.start', Form: lazy(() => import('./import-tab.tsx')) }],
};
