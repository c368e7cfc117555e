import { lazy } from 'react';
import { lazyPart, onWorkspace } from '../feature-parts.ts';
import type { WindowFeature } from '../feature-types.ts';

const controls = (): Promise<typeof import('./preference-controls.tsx')> => import('./preference-controls.tsx');
const marks = (): Promise<typeof import('./sync-marks.tsx')> => import('./sync-marks.tsx');
const code = (): Promise<typeof import('./code-question.tsx')> => import('./code-question.tsx');

export const feature: WindowFeature = {
  commands: {
    syncNow: onWorkspace(({ sync }, id) => sync.now(id)),
    backUpNow: onWorkspace(({ sync }, id) => sync.backUp(id)),
  },
  workspaceDialogs: {
    syncStatus: lazy(() => import('./sync-dialog.tsx')),
    syncedCode: lazy(() => import('./code-dialog.tsx')),
    history: lazy(() => import('./history-dialog.tsx')),
    noteHistory: lazy(() => import('./note-history-dialog.tsx')),
  },
  statusItems: [lazyPart(code, (module) => module.CodeStatusItem), lazyPart(marks, (module) => module.SyncStatusItem)],
  railMarks: [lazyPart(marks, (module) => module.SyncRailMark)],
  banners: [lazyPart(code, (module) => module.CodeBanner), lazyPart(marks, (module) => module.SyncBanners)],
  addTabs: [{ label: 'git.clone.tab', Form: lazy(() => import('./clone-form.tsx')) }],
  appSections: [
    {
      id: 'sync',
      title: 'git.title',
      rows: [
        {
          label: 'git.settings.interval',
          hint: 'git.settings.intervalHint',
          Control: lazyPart(controls, (module) => module.Interval),
        },
        {
          label: 'git.settings.model',
          hint: 'git.settings.modelHint',
          Control: lazyPart(controls, (module) => module.ModelMessages),
        },
      ],
    },
  ],
  workspaceSections: [
    {
      id: 'git',
      title: 'git.settings.workspaceTitle',
      rows: [
        {
          label: 'git.settings.remotes',
          words: ['git.remote.token'],
          isWide: true,
          Control: lazyPart(controls, (module) => module.Remotes),
        },
        {
          label: 'git.settings.backupOnInterval',
          hint: 'git.settings.backupHint',
          Control: lazyPart(controls, (module) => module.automationToggle('backupOnInterval')),
        },
        {
          label: 'git.settings.syncOnInterval',
          Control: lazyPart(controls, (module) => module.automationToggle('syncOnInterval')),
        },
        {
          label: 'git.settings.syncOnStartup',
          Control: lazyPart(controls, (module) => module.automationToggle('syncOnStartup')),
        },
      ],
    },
  ],
};
