import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { isLink } from '../domain/deep-link.ts';

/** A launch's argument in a form that means the same in another process: a link as it is, a path made absolute. */
export function toLaunchArgument(argument: string | undefined, workingFolder: string): string | null {
  if (argument === undefined) return null;
  return isLink(argument) ? argument : resolve(workingFolder, argument);
}

/** The desktop app's arguments. The system and Chromium add switches of their own, in any order. */
export function parseDesktopArguments(
  args: string[],
  workingFolder: string,
): { dataFolder?: string; argument: string | null } {
  const options = { 'data-dir': { type: 'string' } } as const;
  const { values, positionals } = parseArgs({ args, options, strict: false, allowPositionals: true });
  const given = values['data-dir'];
  return {
    dataFolder: typeof given === 'string' ? resolve(workingFolder, given) : undefined,
    argument: toLaunchArgument(positionals.find(isLink) ?? positionals.at(-1), workingFolder),
  };
}
