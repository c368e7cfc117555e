import { reasonOf, type ErrorCode, type ErrorData } from '../domain/errors.ts';
import { moduleName } from './patches/guard-modules.ts';
import type { TiddlyWiki } from './types.ts';

/** A module's failure in words. With no error, it never finished. */
export function moduleProblem($tw: TiddlyWiki, code: ErrorCode, title: string, error: unknown): ErrorData {
  const name = moduleName($tw, title);
  if (error === undefined) return { code: 'module-unfinished', details: { name } };
  return { code, details: { name, reason: reasonOf(error).split('\n')[0] ?? '' } };
}
