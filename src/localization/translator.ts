import { createInstance, type i18n, type Resource } from 'i18next';
import { wordError, type ErrorCatalogue, type ErrorData } from '../domain/errors.ts';
import type { Language } from '../domain/languages.ts';
import { english } from './english.ts';

const files = import.meta.glob<object>(['../../localization/*/*.json', '!../../localization/en/*'], {
  eager: true,
  import: 'default',
});

function resources(): Resource {
  const all: Record<string, { translation: Record<string, object> }> = { en: { translation: english } };
  for (const [path, strings] of Object.entries(files)) {
    const [, language = '', name = ''] = /([^/]+)\/([^/]+)\.json$/.exec(path) ?? [];
    (all[language] ??= { translation: {} }).translation[name] = strings;
  }
  return all;
}

/** Values are put into strings as they are: whoever shows a string treats it as text. */
export function createTranslator(language: Language): i18n {
  const translator = createInstance();
  void translator.init({
    lng: language,
    fallbackLng: 'en',
    load: 'currentOnly',
    resources: resources(),
    interpolation: { escapeValue: false },
    initAsync: false,
  });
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
