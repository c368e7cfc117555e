import { toErrorData } from '../domain/errors.ts';
import { describeFault, type Logs } from './logs/logs.ts';
import type { Windows } from './windows/windows.ts';

/**
 * Logs and shows an error that nothing caught, and carries on: ending the process would end the views' edits too.
 * It is for the program's entry to call, since it takes over the process's own handling.
 */
export function reportUncaughtFaults({ logs, windows }: { logs: Logs; windows: Windows }): void {
  const report = (error: unknown): void => {
    logs.app('error', describeFault(error));
    windows.tell('main', { type: 'show-error', error: toErrorData(error) });
  };
  process.on('uncaughtException', report).on('unhandledRejection', report);
}
