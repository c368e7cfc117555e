import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { isLink } from '../domain/deep-link.ts';
import { RockpoolError } from '../domain/errors.ts';

/** The commands of `rockpool`. The desktop app knows them by this list, and loads none of their code. */
export const COMMAND_NAMES = [
  'serve',
  'query',
  'render',
  'search',
  'ask',
  'mcp',
  'sync',
  'trust',
  'import',
  'export',
  'publish',
  'build',
];
/** The options that print something in place of opening the app. */
const PRINTING_OPTIONS = ['--help', '-h', '--version', '-V'];

const OPTIONS = { 'data-dir': { type: 'string' } } as const;

/** A file manager may name a folder by its `file:` address. */
function pathOf(argument: string): string {
  try {
    return /^file:\/\//i.test(argument) ? fileURLToPath(argument) : argument;
  } catch {
    // It is on another computer, and is then reported as a link that Rockpool does not know.
    return argument;
  }
}

/** A launch's argument in a form that means the same in another process: a link as it is, a path made absolute. */
export function toLaunchArgument(argument: string | undefined, workingFolder: string): string | null {
  if (argument === undefined) return null;
  const target = pathOf(argument);
  return isLink(target) ? target : resolve(workingFolder, target);
}

/**
 * What a launch says to Rockpool. A bare Electron is also told which app to run, by `--app=` or else by the first word
 * that is no switch, wherever that stands.
 */
export function ownArguments([_program, ...args]: string[], isBareElectron: boolean): string[] {
  if (!isBareElectron) return args;
  const isRequired = (index: number): boolean => ['-r', '--require'].includes(args[index - 1] ?? '');
  const app = args.findIndex((word, index) => !isRequired(index) && (/^--app=/.test(word) || !word.startsWith('-')));
  return args.filter((_word, index) => index !== app && !(index < app && isRequired(index)));
}

/** Whether the arguments ask for a command, and not for the app. After `--`, as in a link's launch, none can. */
export function namesCommand(args: string[]): boolean {
  const before = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  const [first = ''] = parseArgs({ args: before, options: OPTIONS, strict: false }).positionals;
  return COMMAND_NAMES.includes(first) || before.some((word) => PRINTING_OPTIONS.includes(word));
}

/** The desktop app's arguments. The system and Chromium add switches of their own, in any order. */
export function parseDesktopArguments(
  args: string[],
  workingFolder: string,
): { dataFolder?: string; argument: string | null } {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, strict: false });
  const given = values['data-dir'];
  // Going on would use the wrong data: the usual folder's, or that of a folder named after the next switch.
  if (given !== undefined && (typeof given !== 'string' || given === '' || given.startsWith('--')))
    throw new RockpoolError('data-folder-unnamed');
  return {
    dataFolder: given === undefined ? undefined : resolve(workingFolder, given),
    argument: toLaunchArgument(positionals.find(isLink) ?? positionals.findLast(Boolean), workingFolder),
  };
}
