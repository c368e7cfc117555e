import type { Command } from './command.ts';

export const TRANSFER_COMMANDS = {} as const satisfies Record<string, Command>;
