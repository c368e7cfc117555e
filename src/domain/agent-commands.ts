import type { Command } from './command.ts';

export const AGENT_COMMANDS = {} as const satisfies Record<string, Command>;
