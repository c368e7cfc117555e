// Rewrites Obsidian's links and embeds as those of TiddlyWiki's Markdown, where `[[a|b]]` means the reverse.
import { fromAddress } from '../../../domain/from-address.ts';
import { toAddress } from '../output-files.ts';

export interface LinkedFile {
  title: string;
  kind: 'note' | 'image' | 'other';
}
/** The file that a link's target names, as seen from the note that holds the link. */
export type FindFile = (target: string) => LinkedFile | undefined;

const FENCE = /^[ \t>]*(?:(?:[-*+]|\d+[.)]) +)?(`{3,}|~{3,})(.*)$/;
const CODE_SPAN = /((?<![`\\])(`{1,8})(?!`).{0,2000}?(?<!`)\2(?!`))/;
const WIKI_LINK = /(?<!\\)(!?)\[\[([^[\]\n]{1,1000})\]\]/g;
const INLINE_TARGET = /(\]\()(?:<([^<>\n]{1,1000})>|((?:[^\s()<>]|\([^\s()]{0,200}\)){1,1000}))(?=\)| +["'])/g;
const DEFINED_TARGET = /^( {0,3}\[(?!\^)[^\]]{1,200}\]: +)(?:<([^<>]+)>|(\S+))/g;
const HASHTAG = /(?<=^|\s)#([\p{L}\p{M}\p{N}_/-]{1,100})/gu;

/** Changes the parts of a text that are not code. */
function mapProse(text: string, change: (prose: string) => string): string {
  let fence: string | undefined;
  let isIndentedCode = false;
  let isInList = false;
  let isAfterBlank = true;
  const changeLine = (line: string): string => {
    const [, marks, rest = ''] = FENCE.exec(line) ?? [];
    if (fence !== undefined) {
      if (marks?.startsWith(fence) && rest.trim() === '') fence = undefined;
      return line;
    }
    const isBlank = line.trim() === '';
    const isIndented = /^( {4}|\t)/.test(line);
    if (!isBlank) isIndentedCode = isIndented && !isInList && (isAfterBlank || isIndentedCode);
    if (!isBlank && !isIndented) isInList = /^\s*([-*+]|\d+[.)])\s/.test(line) || (isInList && !isAfterBlank);
    isAfterBlank = isBlank;
    if (isIndentedCode) return line;
    if (marks !== undefined && !(marks.startsWith('`') && rest.includes('`'))) fence = marks;
    if (fence !== undefined) return line;
    // Splitting gives prose, a code span and its backticks in turn.
    return line
      .split(CODE_SPAN)
      .map((part, index) => [change, String, () => ''][index % 3]?.(part))
      .join('');
  };
  return text.split('\n').map(changeLine).join('\n');
}

function splitTarget(target: string): { name: string; heading: string | undefined } {
  const [name = '', ...headings] = target.split('#');
  const heading = headings.at(-1)?.trim();
  // A block reference has nothing to stand for it, so it leads to its note.
  return { name: name.trim(), heading: heading && !heading.startsWith('^') ? heading : undefined };
}

const addressOf = (title: string, heading?: string): string =>
  `#${toAddress(heading === undefined ? title : `${title}##${heading}`)}`;
const quoted = (text: string): string => (text.includes('"') ? `"""${text}"""` : `"${text}"`);

function wikiLink(whole: string, isEmbed: boolean, inside: string, find: FindFile): string {
  // In a table, the bar before an alias is escaped.
  const [target = '', ...labels] = inside.split(/\\?\|/).map((part) => part.trim());
  const { name, heading } = splitTarget(target);
  if (name === '' && heading === undefined) return whole;
  const file = name === '' ? undefined : find(name);
  const title = file?.title ?? name.replace(/\.md$/i, '');
  if (isEmbed && (file ? file.kind === 'image' : /\.(png|jpe?g|gif|webp|svg|avif)$/i.test(name))) {
    const [size, width, height] = /^(\d+)(?:x(\d+))?$/.exec(labels.at(-1) ?? '') ?? [];
    const alt = (size ? labels.slice(0, -1) : labels).join(' ') || title;
    if (!size) return `![${alt}](${addressOf(title)})`;
    return `<$image source=${quoted(title)} alt=${quoted(alt)} width="${width}"${height ? ` height="${height}"` : ''}/>`;
  }
  if (isEmbed && name !== '' && (file?.kind === 'other' || !target.includes('#')))
    return /[{}|]|!!|##/.test(title) ? `<$transclude $tiddler=${quoted(title)}/>` : `{{${title}}}`;
  if (!isEmbed && inside === title) return whole;
  const label = labels.join(' ') || [name.replace(/\.md$/i, ''), heading].filter(Boolean).join(' › ');
  return `[${label}](${addressOf(title, heading)})`;
}

export function rewriteLinks(text: string, find: FindFile): string {
  const toTitle = (whole: string, lead: string, bracketed?: string, bare?: string): string => {
    const target = bracketed ?? bare ?? '';
    if (/^([a-z][a-z\d+.-]*:|\/\/)/i.test(target)) return whole;
    const { name, heading } = splitTarget(target);
    const title = name === '' ? heading && '' : find(fromAddress(name))?.title;
    return title === undefined ? whole : lead + addressOf(title, heading && fromAddress(heading));
  };
  return mapProse(text, (prose) =>
    prose
      .replace(INLINE_TARGET, toTitle)
      .replace(DEFINED_TARGET, toTitle)
      .replace(WIKI_LINK, (whole, bang: string, inside: string) => wikiLink(whole, bang !== '', inside, find)),
  );
}

/** The `#tags` in a text, by Obsidian's rule that a number is none. */
export function hashtagsOf(text: string): string[] {
  const tags: string[] = [];
  mapProse(text, (prose) => {
    for (const [, tag = ''] of prose.replace(WIKI_LINK, '').matchAll(HASHTAG)) if (/\D/.test(tag)) tags.push(tag);
    return prose;
  });
  return tags;
}
