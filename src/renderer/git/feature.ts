import { lazy, type ComponentType } from 'react';
import type { WindowFeature } from '../feature-types.ts';

const controls = (): Promise<typeof import('./preference-controls.tsx')> => import('./preference-controls.tsx');
const marks = (): Promise<typeof import('./sync-marks.tsx')> => import('./sync-marks.tsx');
const part = <Module, Props>(
  load: () => Promise<Module>,
  pick: (module: Module) => ComponentType<Props>,
): ComponentType<Props> => lazy(async () => ({ default: pick(await load()) }));

export const feature: WindowFeature = {
  commands: {
    syncNow: ({ services, workspaceId }) => workspaceId !== undefined && services.sync.now(workspaceId),
    backUpNow: ({ services, workspaceId }) => workspaceId !== undefined && services.sync.backUp(workspaceId),
  },
  workspaceDialogs: {
    syncStatus: lazy(() => import('./sync-dialog.tsx')),
    history: lazy(() => import('./history-dialog.tsx')),
    noteHistory: lazy(() => import('./note-history-dialog.tsx')),
  },
  statusItems: [part(marks, (module) => module.SyncStatusItem)],
  railMarks: [part(marks, (module) => module.SyncRailMark)],
  banners: [part(marks, (module) => module.SyncBanners)],
  addTabs: [{ label: 'git.clone.tab', Form: lazy(() => import('./clone-form.tsx')) }],
  appSections: [
    {
      id: 'sync',
      title: 'git.title',
      rows: [
        {
          label: 'git.settings.interval',
          hint: 'git.settings.intervalHint',
          Control: part(controls, (module) => module.Interval),
        },
        {
          label: 'git.settings.model',
          hint: 'git.settings.modelHint',
          Control: part(controls, (module) => module.ModelMessages),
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
          Control: part(controls, (module) => module.Remotes),
        },
        {
          label: 'git.settings.backupOnInterval',
          hint: 'git.settings.backupHint',
          Control: part(controls, (module) => module.automationToggle('backupOnInterval')),
        },
        {
          label: 'git.settings.syncOnInterval',
          Control: part(controls, (module) => module.automationToggle('syncOnInterval')),
        },
        {
          label: 'git.settings.syncOnStartup',
          Control: part(controls, (module) => module.automationToggle('syncOnStartup')),
        },
      ],
    },
  ],
};
