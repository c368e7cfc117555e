import { isBinaryNote, isSystemTitle, WIKITEXT, type Fields } from '../fields.ts';
import type { Markup } from './outline.ts';

/** How a text is merged. `whole` is for one that has no parts, such as a picture. */
export type TextKind = Markup | 'json' | 'dictionary' | 'code' | 'whole';

const CODE_TAGS = /\$:\/tags\/(Macro|Global|Stylesheet|RawMarkup|\w*Template|\w*Action)/;
/** A file of a type that TiddlyWiki does not know, such as a script, is loaded as plain text. */
const OTHER_FILE = /\.(?!txt$|text$|csv$|tsv$|log$|org$|rst$|adoc$)[a-z][a-z\d]{0,4}$/i;

export function kindOf(note: Fields): TextKind {
  const title = note['draft.of'] ?? note.title;
  // Parts of two releases of a plugin do not make a plugin.
  if (isBinaryNote(note) || note['plugin-type'] !== undefined) return 'whole';
  const type = note.type || WIKITEXT;
  if (/[/+]json$/.test(type)) return 'json';
  if (type === 'application/x-tiddler-dictionary') return 'dictionary';
  if (title === '$:/DefaultTiddlers') return 'wikitext';
  if (isSystemTitle(title) || CODE_TAGS.test(note.tags ?? '')) return 'code';
  if (type === WIKITEXT) return 'wikitext';
  return /^text\/((x-)?markdown|csv|tab-separated-values)$/.test(type) ||
    (type === 'text/plain' && !OTHER_FILE.test(title))
    ? 'markdown'
    : 'code';
}
