import type { ErrorData } from '../domain/errors.ts';
import { moduleProblem } from '../tiddlywiki/module-problem.ts';
import { moduleName, type Guard } from '../tiddlywiki/patches/guard-modules.ts';
import type { TiddlyWiki } from '../tiddlywiki/types.ts';
import type { Pulse } from './pulse.ts';

/** Names each of the wiki's modules that fails in the page, once. A page cannot end one that runs for ever. */
export function pageGuard($tw: TiddlyWiki, pulse: Pulse, report: (error: ErrorData) => void): Guard {
  const named = new Set<string>();
  return {
    run: (title, code) => pulse.during(moduleName($tw, title), code),
    failed(title, error) {
      if (named.has(title)) return;
      named.add(title);
      console.error(`${title} failed:`, error);
      report(moduleProblem($tw, 'module-failed', title, error));
    },
  };
}
