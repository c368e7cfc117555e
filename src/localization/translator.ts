import { createInstance, type BackendModule, type i18n } from 'i18next';
import { wordError, type ErrorCatalogue, type ErrorData } from '../domain/errors.ts';
import type { Language } from '../domain/languages.ts';
import { english } from './english.ts';

/** As text, so that only a language in use is parsed. */
const texts = import.meta.glob<string>(['../../localization/*/*.json', '!../../localization/en/*'], {
  eager: true,
  query: '?raw',
  import: 'default',
});

/** Of the files of every language, by path, those of one, by name. */
export const filesOf = <File>(all: Record<string, File>, language: string): [string, File][] =>
  Object.entries(all).flatMap(([path, file]): [string, File][] => {
    const [, folder, name = ''] = /([^/]+)\/([^/]+)\.json$/.exec(path) ?? [];
    return folder === language ? [[name, file]] : [];
  });

/**
 * A translator that speaks English, and has `read` give it any other language when that is first chosen. Values are put
 * into strings as they are: whoever shows a string treats it as text.
 */
export function translatorThatReads(read: BackendModule['read']): i18n {
  const translator = createInstance().use<BackendModule>({ type: 'backend', init: () => undefined, read });
  void translator.init({
    lng: 'en',
    fallbackLng: 'en',
    load: 'currentOnly',
    resources: { en: { translation: english } },
    partialBundledLanguages: true,
    interpolation: { escapeValue: false },
    initAsync: false,
  });
  return translator;
}

/** Speaks any language at once. A page, which would have to load them all, has `loadTranslator`. */
export function createTranslator(language: Language): i18n {
  const translator = translatorThatReads((wanted, _namespace, give) =>
    give(null, Object.fromEntries(filesOf(texts, wanted).map(([name, text]) => [name, JSON.parse(text) as object]))),
  );
  void translator.changeLanguage(language);
  return translator;
}

type Files = Record<string, { codes?: object; causes?: object; view?: object } | undefined>;

/** One section of all a language's files together, with English where the language lacks a string. */
function section(translator: i18n, name: 'codes' | 'causes' | 'view'): object {
  const own = translator.getResourceBundle(translator.language, 'translation') as Files | undefined;
  const files = [english as Files, own ?? {}].flatMap((all) => Object.values(all));
  return Object.assign({}, ...files.map((file) => file?.[name])) as object;
}

export function translateError(translator: i18n, error: ErrorData): string {
  const catalogue = { codes: section(translator, 'codes'), causes: section(translator, 'causes') };
  return wordError(error, catalogue as ErrorCatalogue);
}

/** The strings of wiki views, which have no translator of their own. */
export const viewStrings = (translator: i18n): (typeof english)['app']['view'] =>
  section(translator, 'view') as (typeof english)['app']['view'];
