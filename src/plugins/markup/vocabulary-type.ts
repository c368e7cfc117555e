export const VOCABULARIES = '$:/vocabularies/';
export const DEFAULT_VOCABULARY = '$:/config/DefaultVocabulary';
export const STANDARD = 'standard';

const WIKITEXT_WITH_PARAMETERS = /^\s*text\/vnd\.tiddlywiki\s*;/i;
const PARAMETER = /;\s*vocab\s*=\s*(?:"([^"]*)"|'([^']*)'|([^;]*))/i;

/** The vocabulary that a note's type names, if it does. */
export function vocabularyOf(type: unknown): string | undefined {
  const match = typeof type === 'string' && WIKITEXT_WITH_PARAMETERS.test(type) && PARAMETER.exec(type);
  return match ? (match[1] ?? match[2] ?? match[3])?.trim() : undefined;
}

export const typeFor = (name: string): string =>
  `text/vnd.tiddlywiki; vocab=${/[\s;']/.test(name) ? `"${name}"` : name}`;
