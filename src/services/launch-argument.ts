import { resolve } from 'node:path';

/** A launch's argument in a form that means the same in another process: a link as it is, a path made absolute. */
export function toLaunchArgument(argument: string | undefined, workingFolder: string): string | null {
  if (argument === undefined) return null;
  return /^[a-z][a-z0-9+.-]+:\/\//i.test(argument) ? argument : resolve(workingFolder, argument);
}
