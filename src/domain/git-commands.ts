import type { Command } from './command.ts';

const onWiki = { menu: 'workspace', scope: 'window', needsWiki: true } as const;

export const GIT_COMMANDS = {
  syncNow: { ...onWiki, label: 'git.commands.syncNow', shortcut: 'CommandOrControl+Shift+S' },
  backUpNow: { ...onWiki, label: 'git.commands.backUpNow' },
  syncStatus: { ...onWiki, label: 'git.commands.syncStatus' },
  history: { ...onWiki, label: 'git.commands.history' },
  noteHistory: { ...onWiki, label: 'git.commands.noteHistory' },
} as const satisfies Record<string, Command>;
