import type { Command } from './command.ts';

export const AGENT_COMMANDS = {
  showAgent: { menu: 'view', scope: 'window', label: 'agent.commands.show', shortcut: 'CommandOrControl+Shift+L' },
  askAgent: { menu: 'view', scope: 'window', label: 'agent.commands.ask', needsWiki: true },
} as const satisfies Record<string, Command>;
