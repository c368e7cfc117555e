import { lazy } from 'react';
import { onWorkspace } from '../feature-parts.ts';
import type { WindowFeature } from '../feature-types.ts';

export const feature: WindowFeature = {
  commands: {
    newNote: onWorkspace(({ window }, id) => window.tellView(id, { type: 'new-note' })),
    openInNewWindow: onWorkspace(({ window }, id) => window.openWorkspaceWindow(id)),
    reveal: onWorkspace(({ workspaces }, id) => workspaces.reveal(id)),
    subWikis: onWorkspace(({ window }, workspaceId) => window.openPreferences({ section: 'sub-wikis', workspaceId })),
    workspaceSettings: onWorkspace(({ window }, workspaceId) => window.openPreferences({ section: '', workspaceId })),
  },
  workspaceDialogs: { removeWorkspace: lazy(() => import('./remove-dialog.tsx')) },
};
