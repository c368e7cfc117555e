import type { Fields } from '../../domain/fields.ts';
import { afterModules, coreWidget } from '../core-modules.ts';
import type { TiddlyWiki, Widget } from '../types.ts';
import { replace, wrap } from './patch.ts';
import { withStandIns } from './quiet-changes.ts';

/** The shadow tiddler of a title, even where a note overrides it. */
export function shadowOf({ wiki }: TiddlyWiki, title: string): Fields | undefined {
  const fields = wiki.getPluginInfo(wiki.getShadowSource(title) ?? '')?.tiddlers?.[title];
  return fields && { ...fields, title };
}

/**
 * Keeps a wiki's own plugins and modules from running; only the plugins among `stock` do. Call it before TiddlyWiki
 * starts. Unlike in TiddlyWiki's own safe mode, which renames overrides, every note stays exactly as it is stored.
 */
export function keepCodeInert($tw: TiddlyWiki, stock: Fields[], isStored: (title: string) => boolean): void {
  const { wiki } = $tw;
  const plugins = stock.filter((note) => note['plugin-type'] !== undefined);
  // The core and Rockpool make some plugins as they run.
  const mayRun = (title: string): boolean =>
    plugins.some((plugin) => plugin.title === title) || (title.startsWith('$:/temp/') && !isStored(title));
  // A note may have taken the title of one of them.
  const standIns = plugins.map((plugin): [string, Fields] => [plugin.title, plugin]);
  wrap(wiki, 'readPluginInfo', (next, titles) => withStandIns(wiki, standIns, () => next.call(wiki, titles)));
  wrap(wiki, 'registerPluginTiddlers', (next, type, titles = wiki.allTitles()) =>
    withStandIns(wiki, standIns, () => next.call(wiki, type, titles.filter(mayRun))),
  );

  // The kernel has skipped the shadow modules that notes override.
  replace(wiki, 'defineTiddlerModules', () => {
    const modules = $tw.modules as unknown as { define(title: string, type: string, code?: string): void };
    for (const title of wiki.allShadowTitles().filter((shadow) => wiki.tiddlerExists(shadow))) {
      const fields = shadowOf($tw, title);
      if (fields?.['module-type']) modules.define(title, fields['module-type'], fields.text);
    }
  });
}

/** Keeps a wiki's start-up actions from running. Call it before TiddlyWiki starts. */
export function skipStartupActions($tw: TiddlyWiki): void {
  afterModules($tw, 'safe-mode', () => {
    replace(coreWidget<Widget>($tw, 'widget').prototype, 'invokeActionsByTag', () => undefined);
  });
}
