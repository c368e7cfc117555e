import { toFields, type Fields } from '../fields.ts';
import { formatTitleList, parseTitleList } from '../title-list.ts';

const CODE = '```[^]*?```|``[^]*?``|`[^`\\n]*`';
const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
const asFragment = (title: string): string =>
  encodeURIComponent(title).replace(/[()]/g, (c) => (c === '(' ? '%28' : '%29'));

/** Points links, transclusions and images at a new title. Code is left as it is. */
function relinkText(text: string, from: string, to: string): string {
  const old = escaped(from);
  const places = [
    `(?<=\\[\\[(?:[^\\]|\\n]*\\|)?)${old}(?=\\]\\])`,
    `(?<=(?<!\\{)\\{\\{\\s*)${old}(?=\\s*(?:!!|##|\\||\\}\\}))`,
    `(?<=\\{\\{[^{}|\\n]*\\|\\|\\s*)${old}(?=\\s*(?:\\||\\}\\}))`,
    `(?<=\\[img[^[\\]\\n]*\\[(?:[^\\]|\\n]*\\|)?)${old}(?=\\]\\])`,
    `(?<=\\]\\(<#)${old}(?=>\\))`,
  ];
  const attribute = `(?<=<\\$\\w+\\s[^<>]*?\\b(?:to|tiddler)=)(?:"${old}"|'${old}')`;
  const fragment = `(?<=\\]\\(#)(?:${escaped(asFragment(from))}|${escaped(encodeURIComponent(from))}|${old})(?=\\))`;
  // Each look-behind is tried only where the title stands, which keeps a long note quick.
  const pattern = `(${CODE})|(?=["']${old})(${attribute})|(?<=#)(${fragment})|(?=${old})(?:${places.join('|')})`;
  return text.replace(new RegExp(pattern, 'g'), (match, code?: string, quoted?: string, encoded?: string) => {
    if (code !== undefined) return match;
    if (quoted !== undefined) return to.includes('"') ? `"""${to}"""` : `"${to}"`;
    return encoded === undefined ? to : asFragment(to);
  });
}

const LINKING_TYPES = ['', 'text/vnd.tiddlywiki', 'text/markdown', 'text/x-markdown'];

/** The note with its references to `from` changed to `to`, or undefined if it has none. */
export function relink(note: Fields, from: string, to: string): Fields | undefined {
  if (note['plugin-type'] !== undefined) return undefined;
  const changed = (name: string, value: string): string => {
    if (name === 'text') {
      const mayLink = value.includes(from) || value.includes('](#');
      return mayLink && LINKING_TYPES.includes(note.type ?? '') ? relinkText(value, from, to) : value;
    }
    if (name === 'list-before' || name === 'list-after') return value === from ? to : value;
    const titles = (name === 'tags' || name === 'list') && value.includes(from) ? parseTitleList(value) : [];
    if (!titles.includes(from)) return value;
    return formatTitleList([...new Set(titles.map((title) => (title === from ? to : title)))]);
  };
  const entries = Object.entries(note).map(([name, value = '']) => [name, changed(name, value)] as const);
  return entries.some(([name, value]) => value !== note[name]) ? toFields(entries) : undefined;
}
