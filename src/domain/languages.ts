/** Each language by its folder in localization/, with its own name and the TiddlyWiki language of its new wikis. */
export const LANGUAGES = {
  en: { name: 'English', tiddlywiki: null },
  fr: { name: 'Français', tiddlywiki: 'fr-FR' },
  ja: { name: '日本語', tiddlywiki: 'ja-JP' },
  ru: { name: 'Русский', tiddlywiki: 'ru-RU' },
  'zh-Hans': { name: '简体中文', tiddlywiki: 'zh-Hans' },
  'zh-Hant': { name: '繁體中文', tiddlywiki: 'zh-Hant' },
} as const;
export type Language = keyof typeof LANGUAGES;
export const LANGUAGE_CODES = Object.keys(LANGUAGES) as Language[];

function toLanguage(tag: string): Language | undefined {
  try {
    const { language, script } = new Intl.Locale(tag.replace(/[.@].*/, '').replaceAll('_', '-')).maximize();
    return LANGUAGE_CODES.find((code) => code === language || code === `${language}-${script}`);
  } catch {
    return undefined;
  }
}

/** The first of the system's languages (`zh-TW`, `fr_CA.UTF-8`) that Rockpool speaks, or else English. */
export function matchLanguage(tags: readonly string[]): Language {
  return tags.map(toLanguage).find((language) => language !== undefined) ?? 'en';
}
