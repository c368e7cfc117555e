import type { i18n } from 'i18next';
import type { Language } from '../domain/languages.ts';
import { filesOf, translatorThatReads } from './translator.ts';

const loaders = import.meta.glob<object>(['../../localization/*/*.json', '!../../localization/en/*'], {
  import: 'default',
});

/** A page's translator, which fetches a language when that is chosen. One that cannot be fetched is English. */
export async function loadTranslator(language: Language): Promise<i18n> {
  const translator = translatorThatReads((wanted, _namespace, give) => {
    Promise.all(filesOf(loaders, wanted).map(async ([name, load]) => [name, await load()] as const)).then(
      (files) => give(null, Object.fromEntries(files)),
      (error: Error) => give(error, false),
    );
  });
  await translator.changeLanguage(language);
  return translator;
}
