import type { TiddlyWiki } from './types.ts';

/** Has a TiddlyWiki that has not started yet run `startup` once its modules are loaded, before anything uses them. */
export function afterModules($tw: TiddlyWiki, name: string, startup: () => void): void {
  const order = { after: ['load-modules'], before: ['startup'], synchronous: true } as const;
  $tw.modules.define(`$:/rockpool/${name}`, 'startup', { name: `rockpool-${name}`, ...order, startup });
}

/** The class of one of the core's widgets. */
export function coreWidget<Made>(
  { modules }: { modules: { execute(title: string): unknown } },
  name: string,
): { new (...args: unknown[]): Made; prototype: Made } {
  return (modules.execute(`$:/core/modules/widgets/${name}.js`) as Record<string, never>)[name] as never;
}

/** Whether these functions are all as that module of the core has them. A speed-up knows nothing of a plugin's. */
export function areStock({ wiki }: TiddlyWiki, module: string, ...functions: unknown[]): boolean {
  const source = wiki.getPluginInfo('$:/core')?.tiddlers?.[`$:/core/modules/${module}.js`]?.text ?? '';
  return functions.every((one) => source.includes(String(one)));
}
