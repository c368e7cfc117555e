import { Document, isMap, isNode, isScalar, isSeq, parseDocument, type Pair } from 'yaml';
import { fieldOf, toFields, withoutFields, type Fields } from '../../domain/fields.ts';
import { formatTitleList, parseTitleList } from '../../domain/title-list.ts';

export const MARKDOWN_TYPES = ['text/markdown', 'text/x-markdown'];
const FRONT_MATTER = /^---[ \t]*\n((?:.*\n)*?)(?:---|\.\.\.)[ \t]*(?:\n|$)/;
const DATE_FIELDS = ['created', 'modified'];
const LIST_FIELDS = ['tags', 'list'];
/** What TiddlyWiki stamps on every save. These alone do not earn a plain file a front matter. */
const STAMPS = ['created', 'creator', 'modified', 'modifier'];
/** Other tools use these keys for their own ends, so their fields get a prefix. */
const RESERVED_KEYS = ['type', 'text'];
const RESERVED_PREFIX = 'front-matter-';

interface Split {
  document?: Document;
  /** The front matter as written, with its fences. */
  head: string;
  body: string;
  error?: string;
}

function split(text: string): Split {
  const match = FRONT_MATTER.exec(text);
  if (!match) return { head: '', body: text };
  // The failsafe schema reads every scalar as the string that was written: 1.10 stays 1.10, and no stays no.
  const document = parseDocument(match[1] ?? '', { schema: 'failsafe', logLevel: 'silent' });
  const error = document.errors[0]?.message.split('\n')[0];
  if (error !== undefined && /^[\w-]+:/.test(match[1] ?? '')) return { head: '', body: text, error };
  if (error !== undefined || !(isMap(document.contents) || document.contents === null)) return { head: '', body: text };
  if (document.contents === null && (match[1] ?? '').trim() !== '') return { head: '', body: text };
  return { document, head: match[0], body: text.slice(match[0].length) };
}

function fieldName(key: string): string {
  if (RESERVED_KEYS.includes(key)) return RESERVED_PREFIX + key;
  return ['title', 'tags'].includes(key.toLowerCase()) ? key.toLowerCase() : key;
}

function fromIsoDate(value: string): string {
  if (!/^\d{4}-\d\d-\d\d([T ]\d\d:\d\d.*)?$/.test(value)) return value;
  const zoned = value.length === 10 || /(Z|[+-]\d\d:?\d\d)$/.test(value) ? value : `${value}Z`;
  const date = new Date(zoned.replace(' ', 'T'));
  return Number.isNaN(date.getTime()) ? value : date.toISOString().replace(/\D/g, '');
}

const toIsoDate = (value: string): string =>
  value.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d{3})$/, '$1-$2-$3T$4:$5:$6.$7Z');

function fieldValue(name: string, node: unknown, document: Document): string {
  const value: unknown = isNode(node) ? node.toJS(document) : '';
  if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return formatTitleList(value);
  if (typeof value !== 'string') return value === null ? '' : JSON.stringify(value);
  if (name === 'tags' && value.includes(','))
    return formatTitleList(
      value
        .split(',')
        .map((tag) => tag.trim())
        .filter(Boolean),
    );
  return DATE_FIELDS.includes(name) ? fromIsoDate(value) : value;
}

const pairsOf = (document: Document | undefined): Pair[] => (isMap(document?.contents) ? document.contents.items : []);
const keyOf = ({ key }: Pair): string => String(isScalar(key) ? key.value : key);

/** The note in a Markdown file that has no `.meta`. `name` is its title unless the front matter gives one. */
export function readMarkdown(text: string, name: string): { fields: Fields; error?: string } {
  const { document, body, error } = split(text);
  const own = toFields(
    pairsOf(document).map((pair) => {
      const field = fieldName(keyOf(pair));
      return [field, document && fieldValue(field, pair.value, document)];
    }),
  );
  return { fields: { ...own, title: own.title || name, type: 'text/markdown', text: body }, error };
}

function setField(document: Document, name: string, value: string): void {
  const pair = pairsOf(document).find((candidate) => fieldName(keyOf(candidate)) === name);
  const key = pair ? keyOf(pair) : (RESERVED_KEYS.find((reserved) => RESERVED_PREFIX + reserved === name) ?? name);
  const old = pair?.value;
  const items = parseTitleList(value);
  if ((LIST_FIELDS.includes(name) || isSeq(old)) && formatTitleList(items) === value) {
    const list = isSeq(old) ? old : document.createNode([] as string[]);
    const existing: unknown[] = list.items;
    list.items = items.map(
      (item) => existing.find((node) => isScalar(node) && node.value === item) ?? document.createNode(item),
    );
    document.set(key, list);
  } else {
    document.set(key, DATE_FIELDS.includes(name) ? toIsoDate(value) : value);
  }
}

/**
 * The file's text after an edit, with untouched keys and comments kept, and the fields that it is meant to hold:
 * a plain file stays plain, without time stamps, until the note gets a field of its own.
 */
export function writeMarkdown(previous: string, fields: Fields, name: string): { text: string; stored: Fields } {
  const { document: existing, head, error } = split(previous);
  const old = readMarkdown(previous, name).fields;
  const body = fields.text ?? '';
  const keys = (note: Fields): string[] => Object.keys(note).filter((key) => key !== 'text' && key !== 'type');
  const stamped = toFields(
    Object.entries(fields).filter(([key, value]) => key === 'text' || value !== '' || fieldOf(old, key) !== undefined),
  );
  const plain = withoutFields(stamped, STAMPS);
  if (!existing && plain.title === name && keys(plain).length === 1) {
    if (split(body).head === '') return { text: body, stored: plain };
    // Front matter that was shown as text and has been mended counts again. Any other stays text, behind an empty one.
    const mended = readMarkdown(body, name).fields;
    const isMended = error !== undefined && mended.title === name;
    return isMended ? { text: body, stored: mended } : { text: `---\n---\n${body}`, stored: plain };
  }

  const changed = keys(stamped).filter((key) => stamped[key] !== fieldOf(old, key));
  const removed = pairsOf(existing).filter((pair) => fieldOf(stamped, fieldName(keyOf(pair))) === undefined);
  if (changed.length === 0 && removed.length === 0) return { text: head + body, stored: stamped };
  const document = isMap(existing?.contents) ? existing : new Document({}, { schema: 'failsafe' });
  for (const pair of removed) document.delete(keyOf(pair));
  for (const key of changed) setField(document, key, stamped[key] ?? '');
  const yaml = pairsOf(document).length > 0 ? document.toString({ lineWidth: 0, flowCollectionPadding: false }) : '';
  return { text: `---\n${yaml}---\n${body}`, stored: stamped };
}
