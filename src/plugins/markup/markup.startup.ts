import { parseAgainWhen } from '../../tiddlywiki/patches/stale-parses.ts';
import { addVocabularyTypes } from '../../tiddlywiki/patches/vocabulary-types.ts';
import { forgetParsing, tw } from '../../tiddlywiki/plugin-runtime.ts';
import type { WikiParser } from '../../tiddlywiki/wiki-parser.ts';
import { setUpEditor } from './editor-setup.ts';
import { VocabularyParser } from './parser.ts';
import { consulted } from './sources.ts';
import { vocabularyOf } from './vocabulary-type.ts';

export const name = 'rockpool-markup';
export const after = ['load-modules'];
export const before = ['startup'];
export const synchronous = true;

export function startup(): void {
  addVocabularyTypes((type) => vocabularyOf(type) !== undefined, VocabularyParser);
  parseAgainWhen((parser) => (parser as WikiParser).markup?.sources.haveChanged() ?? false);
  // The links of notes depend on definitions too.
  tw.wiki.addEventListener('change', (changes) => {
    if (consulted.size > 0 && Object.keys(changes).some((title) => consulted.has(title))) forgetParsing(tw.wiki);
  });
  if (tw.browser) setUpEditor();
}
