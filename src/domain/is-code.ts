import type { Fields } from './fields.ts';

const MODULE_TYPES = ['application/javascript', 'application/json', 'application/x-tiddler-dictionary'];
const RAW_MARKUP_TAGS = /\$:\/(tags\/RawMarkup[\w/]*|core\/wiki\/rawmarkup)/g;
/** The kernel, and the templates that write the page around it. */
const PAGE_TITLE = /^\$:\/(boot\/|core\/templates\/(raw-static-tiddler|tiddlywiki5))/;

const rawMarkupTags = ({ tags }: Fields): string[] => String(tags).match(RAW_MARKUP_TAGS) ?? [];

/** Whether a tiddler runs as JavaScript: a module, a library, a part of the kernel, or HTML for the page itself. */
export function isCode(note: Fields): boolean {
  const { title, type = '', 'module-type': moduleType } = note;
  return (
    (moduleType !== undefined && MODULE_TYPES.includes(type)) ||
    (type === 'application/javascript' && note.library === 'yes') ||
    PAGE_TITLE.test(title) ||
    rawMarkupTags(note).length > 0
  );
}

/** Whether a tiddler is a script that the page loads before TiddlyWiki's kernel. */
export const isLibrary = ({ title, type, library }: Fields): boolean =>
  title.startsWith('$:/') && type === 'application/javascript' && library === 'yes';

/** The tiddlers that a plugin packs, under the titles that TiddlyWiki gives them. Their fields need not be strings. */
export function packedIn(note: Fields): Fields[] {
  if (note['plugin-type'] === undefined) return [];
  try {
    const { tiddlers } = JSON.parse(note.text ?? '') as { tiddlers: Record<string, object> };
    return Object.entries(tiddlers).map(([title, fields]) => ({ ...fields, title }));
  } catch {
    return [];
  }
}

/** TiddlyWiki disarms a script element in a note, but not a script in a frame, which shares the page's rights. */
const framesScript = ({ text }: Fields): boolean =>
  /<iframe\b/i.test(String(text)) && /\bsrc\s*=\s*["']*\s*javascript:|\bsrcdoc\s*=/i.test(String(text));

/** What would run of a note or a plugin. In a plugin, TiddlyWiki runs a module whatever its type. */
export const codeIn = (note: Fields): Fields[] => [
  ...(isCode(note) || (note['plugin-type'] === undefined && framesScript(note)) ? [note] : []),
  ...packedIn(note).filter((packed) => isCode(packed) || framesScript(packed) || packed['module-type'] !== undefined),
];

/** All that decides what a piece of code does. A date, a caption or another tag does not. */
export const essenceOf = (code: Fields): string =>
  JSON.stringify([
    code.title,
    code.type,
    code['module-type'],
    code.library,
    code['draft.of'],
    rawMarkupTags(code).sort(),
    code.text,
  ]);
