import type { Fields } from '../../domain/fields.ts';
import type { TiddlyWiki, Wiki } from '../types.ts';

/** The methods by which TiddlyWiki's kernel turns tiddlers into plugins and modules. */
interface Loader extends Wiki {
  readPluginInfo: (titles?: string[]) => unknown;
  registerPluginTiddlers: (type: string | null, titles?: string[]) => string[];
  defineTiddlerModules(): void;
  getShadowSource(title: string): string | null;
  getPluginInfo(title: string): { tiddlers?: Record<string, Fields | undefined> } | undefined;
  allShadowTitles(): string[];
}

/** The shadow tiddler of a title, even where a note overrides it. */
export function shadowOf($tw: TiddlyWiki, title: string): Fields | undefined {
  const wiki = $tw.wiki as Loader;
  const fields = wiki.getPluginInfo(wiki.getShadowSource(title) ?? '')?.tiddlers?.[title];
  return fields && { ...fields, title };
}

/** Runs `read` while each of `plugins` stands in the place of a note that has taken its title. Nobody hears of it. */
function withPlugins<T>({ wiki }: TiddlyWiki, plugins: Fields[], read: () => T): T {
  const displaced = plugins.map(({ title }) => ({ title, tiddler: wiki.getTiddler(title) }));
  // The method is the prototype's, where the core replaces it during start-up.
  wiki.enqueueTiddlerEvent = () => undefined;
  try {
    for (const plugin of plugins) wiki.addTiddler(plugin);
    return read();
  } finally {
    for (const { title, tiddler } of displaced) {
      if (tiddler) wiki.addTiddler(tiddler);
      else wiki.deleteTiddler(title);
    }
    Reflect.deleteProperty(wiki, 'enqueueTiddlerEvent');
  }
}

/**
 * Keeps a wiki's own plugins and modules from running; only the plugins among `stock` do. Call it before TiddlyWiki
 * starts. Unlike in TiddlyWiki's own safe mode, which renames overrides, every note stays exactly as it is stored.
 */
export function keepCodeInert($tw: TiddlyWiki, stock: Fields[], isStored: (title: string) => boolean): void {
  const wiki = $tw.wiki as Loader;
  const plugins = stock.filter((note) => note['plugin-type'] !== undefined);
  // The core and Rockpool make some plugins as they run.
  const mayRun = (title: string): boolean =>
    plugins.some((plugin) => plugin.title === title) || (title.startsWith('$:/temp/') && !isStored(title));
  const { readPluginInfo, registerPluginTiddlers } = wiki;
  wiki.readPluginInfo = (titles) => withPlugins($tw, plugins, () => readPluginInfo.call(wiki, titles));
  wiki.registerPluginTiddlers = (type, titles = wiki.allTitles()) =>
    withPlugins($tw, plugins, () => registerPluginTiddlers.call(wiki, type, titles.filter(mayRun)));

  // The kernel has skipped the shadow modules that notes override.
  wiki.defineTiddlerModules = () => {
    const modules = $tw.modules as unknown as { define(title: string, type: string, code?: string): void };
    for (const title of wiki.allShadowTitles().filter((shadow) => wiki.tiddlerExists(shadow))) {
      const fields = shadowOf($tw, title);
      if (fields?.['module-type']) modules.define(title, fields['module-type'], fields.text);
    }
  };
}
