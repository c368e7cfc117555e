import type { Command } from './command.ts';

export const TRANSFER_COMMANDS = {
  importWiki: { menu: 'file', scope: 'window', label: 'transfer.import.command' },
  exportWiki: { menu: 'file', scope: 'window', label: 'transfer.export.command', needsWiki: true },
  publishSite: { menu: 'file', scope: 'window', label: 'transfer.publish.command', needsWiki: true },
  buildTargets: { menu: 'file', scope: 'window', label: 'transfer.build.command', needsWiki: true },
} as const satisfies Record<string, Command>;
