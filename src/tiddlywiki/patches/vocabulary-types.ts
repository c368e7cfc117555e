import { WIKITEXT } from '../../domain/fields.ts';
import { coreWidget } from '../core-modules.ts';
import { tw, type Widget } from '../plugin-runtime.ts';
import { wrap } from './patch.ts';

interface EditWidget extends Widget {
  editTitle: string;
  editField: string;
  getEditorType(): string;
}

/** TiddlyWiki looks types up whole. This has one that names a vocabulary count as wikitext, with its own parser. */
export function addVocabularyTypes(namesVocabulary: (type: unknown) => boolean, parser: unknown): void {
  wrap(tw.utils, 'getParser', function (next, type, ...rest) {
    return namesVocabulary(type) ? parser : next.call(this, type, ...rest);
  });
  // A stock server would save a type that it does not know as a file without an extension and a `.meta` beside it.
  wrap(tw.utils, 'generateTiddlerFileInfo', function (next, tiddler, ...rest) {
    const asKnown = namesVocabulary(tiddler.fields.type) ? new tw.Tiddler(tiddler, { type: WIKITEXT }) : tiddler;
    return next.call(this, asKnown, ...rest);
  });
  if (!tw.browser) return;
  // A wiki that edits wikitext with CodeMirror does so in every vocabulary.
  wrap(coreWidget<EditWidget>(tw, 'edit').prototype, 'getEditorType', function (next) {
    const isOurs = this.editField === 'text' && namesVocabulary(this.wiki.getTiddler(this.editTitle)?.fields.type);
    return (isOurs && this.wiki.getTiddlerText(`$:/config/EditorTypeMappings/${WIKITEXT}`)) || next.call(this);
  });
}
