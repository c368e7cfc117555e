import type english from '../../../localization/en/markup.json';
import { pluginTitle } from '../../domain/built-in-plugins.ts';
import type { Wiki } from '../../tiddlywiki/plugin-runtime.ts';

export type StringKey = `markup.${keyof typeof english}`;

/** The language tiddler of a string. A wiki, or a language plugin, can override it like any of the core's. */
export const stringTitle = (key: StringKey): string => `$:/language/Markup/${key.replace(/^markup\./, '')}`;

export const translationTitle = (language: string): string => `${pluginTitle('markup')}/languages/${language}`;

/** TiddlyWiki's names for a language, such as `fr-FR` and `zh-TW`, are more than ours. */
function languageOf(wiki: Wiki): string {
  const name = (wiki.getTiddlerText('$:/language') ?? '').trim().replace('$:/languages/', '');
  if (/^zh-(Hant|TW|HK)/.test(name)) return 'zh-Hant';
  return name.startsWith('zh') ? 'zh-Hans' : name.slice(0, 2);
}

/** The strings in the wiki's language. Empty for English, and for a language that we have not got. */
export const translationFor = (wiki: Wiki): Record<string, string | undefined> =>
  wiki.getTiddlerDataCached(translationTitle(languageOf(wiki)), {});

export function say(wiki: Wiki, key: StringKey, values: Record<string, string> = {}): string {
  const title = stringTitle(key);
  const translated = wiki.tiddlerExists(title) ? undefined : translationFor(wiki)[key];
  const text = translated ?? wiki.getTiddlerText(title) ?? key;
  return text.replace(/\{\{(\w+)\}\}/g, (whole, name: string) => values[name]?.slice(0, 300) ?? whole);
}

/** Something wrong in a pragma or a vocabulary, which the note shows instead of failing. */
export class Mistake extends Error {
  readonly key: StringKey;
  readonly values: Record<string, string>;

  constructor(key: StringKey, values: Record<string, string> = {}) {
    super(key);
    this.key = key;
    this.values = values;
  }
}
