import { tw } from '../../tiddlywiki/plugin-runtime.ts';
import { setUpEditor } from './editor-setup.ts';
import { VocabularyParser } from './parser.ts';
import { followDefinitions } from '../../tiddlywiki/patches/stale-parses.ts';
import { vocabularyOf } from './vocabulary-type.ts';
import { WIKITEXT } from '../../tiddlywiki/wiki-parser.ts';

export const name = 'rockpool-markup';
export const after = ['load-modules'];
export const before = ['startup'];
export const synchronous = true;

export function startup(): void {
  const { utils } = tw;
  const { getParser, generateTiddlerFileInfo } = utils;
  utils.getParser = (type, options) => (vocabularyOf(type) === undefined ? getParser(type, options) : VocabularyParser);
  followDefinitions();
  if (tw.browser) setUpEditor();

  // A stock server would save a type that it does not know as a file without an extension and a `.meta` beside it.
  if (!generateTiddlerFileInfo) return;
  utils.generateTiddlerFileInfo = (tiddler, options) => {
    const hasVocabulary = vocabularyOf(tiddler.fields.type) !== undefined;
    return generateTiddlerFileInfo(hasVocabulary ? new tw.Tiddler(tiddler, { type: WIKITEXT }) : tiddler, options);
  };
}
