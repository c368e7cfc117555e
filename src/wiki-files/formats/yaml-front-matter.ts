import { Document, isMap, isNode, isScalar, isSeq, parseDocument, type Pair } from 'yaml';
import { reasonOf } from '../../domain/errors.ts';
import { toFields } from '../../domain/fields.ts';
import { formatTitleList, parseTitleList } from '../../domain/title-list.ts';
import { fieldName, fieldValue, keyFor, LIST_FIELDS, spellValue, type FrontMatter } from './front-matter.ts';

// The failsafe schema reads every scalar as the string that was written: 1.10 stays 1.10, and no stays no.
const OPTIONS = { schema: 'failsafe', logLevel: 'silent', uniqueKeys: false } as const;
const ENTRY = /^( *[\p{L}_][\p{L}\p{N}_. -]*):(?!\/\/|:)\s*(.*)$/u;

const pairsOf = (document: Document): Pair[] => (isMap(document.contents) ? document.contents.items : []);
const nameOf = ({ key }: Pair): string => fieldName(String(isScalar(key) ? key.value : key));
const indentOf = (line = ''): number => line.length - line.trimStart().length;

/** The document, or why it is not valid. */
function parse(yaml: string): Document | string {
  const document: Document = parseDocument(yaml, OPTIONS);
  if (document.errors[0]) return document.errors[0].message.replace(/:?\n[^]*/, '');
  try {
    // A value such as *new* is taken for an alias, which shows only now.
    if (yaml.includes('*')) document.toJS();
    return document;
  } catch (error) {
    return reasonOf(error);
  }
}

/** Each line as YAML would have it, where a person would read it without trouble. */
function mend(lines: string[]): string[] {
  const spaced = lines.map((line) =>
    line.replace(/^[ \t\u00a0]+/, (indent) => indent.replaceAll('\t', '  ').replaceAll('\u00a0', ' ')),
  );
  let textIndent = Infinity;
  return spaced.map((line, index) => {
    if (indentOf(line) > textIndent || line.trim() === '') return line;
    const [, key, value] = ENTRY.exec(line.trimEnd()) ?? [];
    // Whatever is indented below a value goes on with that value.
    textIndent = value ? indentOf(line) : Infinity;
    if (key === undefined || !value) return line;
    const goesOn = indentOf(spaced[index + 1]) > indentOf(line) || /^(\[[^\]]*|\{[^}]*)$/.test(value);
    const isValid = goesOn || (!value.startsWith('{{') && typeof parse(`key: ${value}`) !== 'string');
    if (isValid) return `${key}: ${value}`;
    const list = /^\[([^[\]]*)\]$/.exec(value)?.[1]?.split(',');
    return `${key}: ${list ? `[${list.map((item) => JSON.stringify(item.trim())).join(', ')}]` : JSON.stringify(value)}`;
  });
}

function setField(document: Document, name: string, value: string | undefined): void {
  const pair = pairsOf(document).findLast((candidate) => nameOf(candidate) === name);
  if (isMap(document.contents)) {
    const isKept = (other: Pair): boolean => nameOf(other) !== name || (other === pair && value !== undefined);
    document.contents.items = pairsOf(document).filter(isKept);
  }
  if (value === undefined) return;
  const key = pair?.key ?? keyFor(name);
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
    document.set(key, spellValue(name, value));
  }
}

/** Undefined for text that is not meant as front matter, and the reason for front matter that cannot be read. */
export function readYaml(yaml: string): FrontMatter | string | undefined {
  const lines = yaml.split('\n');
  const strict = parse(yaml);
  const isSound = typeof strict !== 'string' && isMap(strict.contents) && !/: +\{\{|: *\u00a0/.test(yaml);
  const mended = isSound ? lines : mend(lines);
  const parsed = isSound ? strict : parse(mended.join('\n'));
  if (typeof parsed === 'string') return /^[\w-]+:/.test(yaml) ? parsed : undefined;
  if (!isMap(parsed.contents) && yaml.trim() !== '') return undefined;
  const valueOf = ({ value }: Pair): unknown => (isNode(value) ? value.toJS(parsed) : '');
  return {
    fields: toFields(pairsOf(parsed).map((pair) => [nameOf(pair), fieldValue(nameOf(pair), valueOf(pair))])),
    change(changes) {
      const document = isMap(parsed.contents) ? parsed.clone() : new Document({}, OPTIONS);
      for (const [name, value] of changes) setField(document, name, value);
      if (pairsOf(document).length === 0) return '';
      const original = new Map(mended.map((line, index) => [line.trimEnd(), lines[index]]));
      const printed = document.toString({ lineWidth: 0, flowCollectionPadding: false, doubleQuotedAsJSON: true });
      return printed.replace(/^.+$/gm, (line) => original.get(line) ?? line);
    },
  };
}
