import type { LogLevel } from '../contracts/plugin.ts';
import { reasonOf } from '../domain/errors.ts';

const LEVELS = { log: 'info', info: 'info', warn: 'warn', error: 'error' } as const;
const LONGEST_LINE = 10_000;

const describe = (part: unknown): string =>
  typeof part === 'object' && part !== null && !('message' in part) ? JSON.stringify(part) : reasonOf(part);

/** Copies the view's console, which TiddlyWiki's alerts also go to, into its wiki's log. */
export function forwardLogs(log: (level: LogLevel, message: string) => Promise<void>): void {
  const send = (level: LogLevel, parts: unknown[]): void => {
    try {
      log(level, parts.map(describe).join(' ').slice(0, LONGEST_LINE)).catch(() => undefined);
    } catch {
      // A value that cannot be made into text is still shown in the console.
    }
  };
  for (const [method, level] of Object.entries(LEVELS) as [keyof typeof LEVELS, LogLevel][]) {
    const original = console[method].bind(console);
    console[method] = (...parts: unknown[]) => {
      original(...parts);
      send(level, parts);
    };
  }
  window.addEventListener('unhandledrejection', ({ reason }) => send('error', [reason]));
}
