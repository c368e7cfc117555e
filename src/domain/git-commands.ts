import type { Command } from './command.ts';

export const GIT_COMMANDS = {} as const satisfies Record<string, Command>;
