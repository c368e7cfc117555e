// The ways in which people say that a note is not for the public. This reads lines, and not YAML, TOML or a header,
// so that a mark counts wherever the parser of the format gave up.
import { WIKITEXT, withoutFields, type Fields } from './fields.ts';
import { formatTitleList, parseTitleList } from './title-list.ts';

const anyOf = (words: string): RegExp => new RegExp(`^(?:${words})$`, 'iu');
const PRIVATE_WORDS = 'private?|privée?|priv[ae]d[oa]|privato|приватно|личное|私密|私人|非公開|プライベート';
const PRIVATE = anyOf(PRIVATE_WORDS);
const YES = anyOf('yes|y|true|on|1|x|ja|oui|s[ií]|да|はい|是');
const NO = anyOf('no|n|false|off|0|never|nein|non|нет|いいえ|否');
/** Keys that keep a note in when they say yes, when they say no, and when they name a closed circle. */
const CLOSING_KEY = anyOf('draft|secret|confidential|sensitive|hidden|unpublished|(?:no|dont|donot)publish');
const OPENING_KEY = anyOf('publish(?:ed)?|public|shared?|dgpublish');
const CIRCLE_KEY = anyOf('visibility|privacy|access|audience|status|classification|sensitivity|publish|share');
const CLOSED_CIRCLE = anyOf(`${PRIVATE_WORDS}|secret|confidential|hidden|internal|restricted|only ?me`);
/** A tag, or a line that says nothing else. `private equity` is a subject, and not a mark. */
const LABEL = anyOf(
  `(?:my[ _-])?(?:${PRIVATE_WORDS}|(?:top[ _-])?secret|confidential|drafts?)` +
    '(?:[ _-]?(?:notes?|tiddlers?|pages?|files?|stuff|things|journal|diary|only))?',
);
const BANNER = anyOf(`${PRIVATE_WORDS}|confidential`);
const TAGS_KEY = anyOf('tags?|categor(?:y|ies)|labels?');

const ENTRY =
  /^(?<indent>[\s\ufeff\u200b]*)(?:<!--|%%|[{[(])?\s*["']?(?<key>[\p{L}][\p{L}_. -]{0,40}?)["']?\s*(?:::?|=|：)(?<value>.*)$/u;
const NO_COLON = /^(?<key>\p{L}+)(?<indent>[ ;-]+)(?<value>\p{L}+)\s*$/u;
const INNER_ENTRY = /[{,]\s*["']?(?<key>[\p{L}_-]{1,40})["']?\s*[:=]\s*(?<value>\[[^\]]*\]|[^,{}]*)/gu;
const INLINE_FIELD = /[[(](?<key>[\p{L}_-]{1,40})::(?<value>[^\])]*)/gu;
const HASHTAG = /(?<=^|\s)#[\p{L}\p{N}_/-]+/gu;
const FENCED_CODE = /^ {0,3}(`{3,}|~{3,}).*\n[^]*?^ {0,3}\1/gm;
/** Some editors show front matter as a block of code, and it is pasted like that. */
const LEADING_BLOCK = /^[\s\ufeff\u200b]*(`{3,}|~{3,}) ?(?:ya?ml|toml|json)? *\n(?<inside>[^]*?)\n\1/i;
/** Bullets, quotation marks and emphasis. */
const DECORATION = /^ {0,3}(?:(?:[-*+]|\d+\.) +|> *)+|\*+|__|''|==|(?<![\p{L}\d])_|_(?![\p{L}\d])/gmu;
/** Front matter, closed or not, or else the first paragraph. */
const TOP =
  /^[\s\ufeff\u200b]*(?:(?:[-+;]{3,}|[—–]-*)[a-z]*[ \t]*\n[^]*?\n(?:[-+;.]{3,}|[—–]-*)[ \t]*(?:\n|$)|[^]*?(?:\n[ \t]*\n|$))/;
/** A test of a whole text that spares most notes the reading of every line. */
const MAY_MARK = new RegExp(
  `${PRIVATE_WORDS}|draft|secret|confid|sensit|hidden|publi|share|internal|restricted|only ?me`,
  'iu',
);

/** Long runs of spaces say nothing, and would make the patterns slow. */
const tidy = (text: string): string => text.replace(/\r\n?/g, '\n').replace(/[^\S\n]{9,}/g, '        ');
/** `is_private` and `params.private` are `private`. */
const keyOf = (name: string): string => (name.split('.').at(-1) ?? '').replace(/^is[_ -]?|[_ -]/gi, '');
const bare = (value: string): string =>
  value
    .trim()
    .slice(0, 200)
    .replace(/\s(?:#|\/\/).*$|-->|%%/g, '')
    .replace(/^[\s"'“”‘’[]+|[\s"'“”‘’,;.!}\])]+$/g, '');
const isPrivateTag = (tag: string): boolean => tag.split('/').some((part) => LABEL.test(bare(part).replace(/^#/, '')));

function tagsIn(value: string): string[] {
  const list = value
    .trim()
    .replace(/^["']|["']$/g, '')
    .replace(/^\[(?!\[)|(?<!\])\]$/g, '');
  return /[,;]/.test(list) ? list.split(/[,;]/) : parseTitleList(list);
}

/** In a field, `private` means yes unless it says no. In text it must say yes, since it may start a sentence. */
function isMark(name: string, written: string, isField: boolean): boolean {
  const [key, value] = [keyOf(name), bare(written)];
  if (PRIVATE.test(key)) return isField ? !NO.test(value) : YES.test(value);
  if (TAGS_KEY.test(key)) return tagsIn(written).some(isPrivateTag);
  return (
    (CLOSING_KEY.test(key) && YES.test(value)) ||
    (OPENING_KEY.test(key) && NO.test(value)) ||
    (CIRCLE_KEY.test(key) && CLOSED_CIRCLE.test(value))
  );
}

const hasMark = (line: string, entries: RegExp): boolean =>
  line.matchAll(entries).some(({ groups: { key = '', value = '' } = {} }) => isMark(key, value, false));

function markedLine(text: string, isHeader: boolean): string | undefined {
  // A value may stand on the line below its key, and a list on several.
  const joined = tidy(text)
    .replace(/(?<=[:=][ \t]*)(?:\n[ \t]*- .*)+/g, (items) => `${items.replace(/\n[ \t]*- /g, ', ')},`)
    .replace(/(?<=[:=][ \t]*)\[\n[^\]]{0,2000}\]|(?<=:[ \t]*)\n[ \t]+["']?\p{L}+["']?$/gmu, (value) =>
      value.replaceAll('\n', ' '),
    );
  return joined.split('\n').find((line) => {
    if (!MAY_MARK.test(line)) return false;
    if (isHeader && LABEL.test(line.replace(/^- /, '').trimEnd())) return true;
    const {
      indent = '',
      key = '',
      value = '',
    } = (ENTRY.exec(line) ?? (isHeader ? NO_COLON.exec(line) : null))?.groups ?? {};
    if (isMark(key, value, isHeader && indent === '' && value.trim() !== '')) return true;
    return hasMark(line, INLINE_FIELD) || (isHeader && hasMark(line, INNER_ENTRY));
  });
}

/** Whether a note says in a field of its own that it is not private, which settles a mere suspicion. */
export const isMarkedPublic = (note: Fields): boolean =>
  Object.entries(note).some(([name, value = '']) => PRIVATE.test(keyOf(name)) && NO.test(bare(value)));

function markInText(note: Fields): string | undefined {
  const isProse = /^(|text\/(vnd\.tiddlywiki|(x-)?markdown|plain|html|x-tiddlywiki))(;|$)/.test(note.type ?? WIKITEXT);
  if (!isProse || !MAY_MARK.test(note.text ?? '')) return undefined;
  const written = tidy(note.text ?? '');
  const inBlock = markedLine(LEADING_BLOCK.exec(written)?.groups?.inside ?? '', true);
  if (inBlock !== undefined) return inBlock;
  const text = written.replace(FENCED_CODE, '');
  const top = TOP.exec(text)?.[0] ?? '';
  const isFrontMatter = /^[\s\ufeff\u200b]*([-+;]{3}|[—–]|\{\s*")/.test(top);
  const prose = (part: string): string => part.replace(/`[^`\n]*`/g, '``');
  const plain = (part: string): string => part.replace(DECORATION, '');
  const [firstLine = ''] = plain(top).trim().split('\n');
  const atTop =
    markedLine(prose(top), isFrontMatter) ??
    markedLine(plain(prose(top)), false) ??
    (BANNER.test(bare(firstLine)) && !/^\s*[-*+] /.test(top) ? firstLine : undefined);
  if (atTop !== undefined || isMarkedPublic(note)) return atTop;
  const rest = prose(text).replace(/(?<=\n\n)(?:(?: {4}|\t).*\n?)+/g, '');
  return markedLine(rest, false) ?? markedLine(plain(rest), false) ?? rest.match(HASHTAG)?.find(isPrivateTag);
}

/** The words that mark a note as private, if any do. `header` is its header or front matter as its file has it. */
export function privateMark(note: Fields, header = ''): string | undefined {
  const field = Object.entries(note).find(([name, value = '']) => name !== 'text' && isMark(name, value, true));
  const nested = (): string | undefined =>
    Object.entries(note)
      .find(([name, value = '']) => name !== 'text' && value.startsWith('{') && hasMark(value, INNER_ENTRY))
      ?.join(': ');
  const mark =
    field?.join(': ') ?? (MAY_MARK.test(header) ? markedLine(header, true) : undefined) ?? nested() ?? markInText(note);
  return mark?.trim().slice(0, 100);
}

/** Whether a note is marked for more than being unfinished. A draft's words are meant to be read some day. */
export function isSecret(note: Fields): boolean {
  const tags = formatTitleList(parseTitleList(note.tags).filter((tag) => !/^#?draft$/i.test(tag)));
  return privateMark({ ...withoutFields(note, ['draft']), tags }) !== undefined;
}
