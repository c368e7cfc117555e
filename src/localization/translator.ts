/// <reference types="vite/client" />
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

export function translateError(translator: i18n, error: ErrorData): string {
  const own = translator.getResource(translator.language, 'translation', 'errors') as ErrorCatalogue | undefined;
  return wordError(error, own?.codes[error.code] === undefined ? undefined : own);
}
