// TiddlyWiki makes each module's function from a string, and V8 keeps no code of those from one launch to the next.
// It does for a script with an address, so the build writes the functions of the modules that every wiki has into one.
import type { TiddlyWiki } from '../types.ts';
import { replace } from './patch.ts';

export type CompiledModules = Record<string, ((...values: unknown[]) => unknown) | undefined>;

/** What the kernel gives a module in a page, in its order. Under Node, `process` follows. */
export const MODULE_SCOPE =
  'module,exports,console,setInterval,clearInterval,setTimeout,clearTimeout,Buffer,$tw,require';

/** The source of a module's function. The inner one lets the module declare a name of its scope anew. */
export const functionSource = (scope: string, text: string): string =>
  `function (${scope}) { (function () {${text}\n})();\nreturn exports; }`;

/** A function is used only if its source is exactly that of the module that is about to run. */
export function useCompiledModules({ utils }: TiddlyWiki, compiled: () => CompiledModules): void {
  const stock = utils.evalSandboxed.bind(utils);
  replace(utils, 'evalSandboxed', (text, context = {}, title, ...rest) => {
    const run = Object.hasOwn(compiled(), title) ? compiled()[title] : undefined;
    const isSame = run !== undefined && String(run) === functionSource(Object.keys(context).join(), text);
    return isSame ? run(...(Object.values(context) as unknown[])) : stock(text, context, title, ...rest);
  });
}
