// Writes cleaned content as CommonMark, with GitHub's tables, strike-through, task lists and footnotes.
// Turndown's Markdown does not read back as the page did, even with its GFM plugin. markdown.test.ts shows where.
import { eachTag, hasClass, textOf, type Content, type Tag } from './html.ts';
import { inline, longestRun, type AddressOf } from './markdown-inline.ts';

/** A small table of spans, or of ragged rows, could otherwise ask for millions of cells. */
const WIDEST_SPAN = 100;
/** Blocks inside these lose their shape, so that the link or the emphasis is kept. */
const KEPT_INLINE = new Set(['a', 'code']);

const tagsIn = (content: Content[]): Tag[] => content.filter((node) => typeof node !== 'string');
const linesOf = (text: string): string[] =>
  text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);

/** Escapes what would start a block at the head of a line. */
const guardLine = (line: string): string =>
  line.replace(/^(?:#{1,6}(?= |$)|>|[-+](?= |$)|[-=|:][-=|: ]*$)/, '\\$&').replace(/^(\d{1,9})([.)])(?= |$)/, '$1\\$2');

const indent = (text: string, first: string, rest: string): string =>
  text
    .split('\n')
    .map((line, index) => (line === '' ? (index === 0 ? first : rest).trimEnd() : (index === 0 ? first : rest) + line))
    .join('\n');

function codeBlock(pre: Tag): string {
  const code = textOf(pre).replace(/\r\n?/g, '\n').replace(/\n$/, '');
  if (code.trim() === '') return '';
  let language: string | undefined;
  eachTag([pre], ({ attributes }) => (language ??= /(?:^| )language-([\w+#.-]+)/.exec(attributes.class ?? '')?.[1]));
  const fence = '`'.repeat(Math.max(3, longestRun(code, /`+/g) + 1));
  return `${fence}${language ?? ''}\n${code}\n${fence}`;
}

/** The elements of these names, also where widgets have put wrappers around them. */
const find = (content: Content[], ...names: string[]): Tag[] =>
  tagsIn(content).flatMap((tag) => (names.includes(tag.name) ? [tag] : find(tag.children, ...names)));

function table(tag: Tag, addressOf: AddressOf): string[] {
  const rows = find(tag.children, 'tr')
    .map((row) => find(row.children, 'td', 'th'))
    .filter((cells) => cells.length > 0);
  const span = (value: string | undefined): number =>
    Math.min(Math.max(Math.trunc(Number(value)) || 1, 1), WIDEST_SPAN);
  const all = rows.flat();
  const room = all.length * WIDEST_SPAN;
  const area = all.reduce((sum, { attributes }) => sum + span(attributes.rowspan) * span(attributes.colspan), 0);
  if (area === 0 || area > room) return blocks(tag.children, addressOf);
  const grid: string[][] = rows.map(() => []);
  const alignments: (string | undefined)[] = [];
  for (const [top, cells] of rows.entries()) {
    let left = 0;
    for (const { name, attributes, children } of cells) {
      while (grid[top]?.[left] !== undefined) left++;
      const text = linesOf(inline(children, addressOf)).join('<br>').replaceAll('|', '\\|');
      for (const [down, row] of grid.slice(top, top + span(attributes.rowspan)).entries())
        for (let across = 0; across < span(attributes.colspan); across++)
          row[left + across] = down + across === 0 ? text : '';
      // A column is aligned only if all its data cells agree.
      const alignment = attributes.align ?? /text-align: ?(\w+)/.exec(attributes.style ?? '')?.[1] ?? '';
      if (name === 'td') alignments[left] = (alignments[left] ?? alignment) === alignment ? alignment : '';
    }
  }
  const width = grid.reduce((most, row) => Math.max(most, row.length), 0);
  if (width * rows.length > room) return blocks(tag.children, addressOf);
  const line = (cells: (string | undefined)[]): string =>
    `| ${Array.from({ length: width }, (_cell, index) => cells[index] ?? '').join(' | ')} |`;
  // A Markdown table must have a head, so one without gets an empty one.
  const hasHead = rows[0]?.every((cell) => cell.name === 'th' || textOf(cell).trim() === '');
  const rules = Array.from(
    { length: width },
    (_cell, at) => ({ center: ':---:', right: '---:' })[alignments[at] ?? ''] ?? '---',
  );
  const [head = [], ...body] = hasHead ? grid : [[], ...grid];
  const captions = tagsIn(tag.children).filter(({ name }) => name === 'caption');
  return [...blocks(captions, addressOf), [head, rules, ...body].map(line).join('\n')];
}

function list(tag: Tag, addressOf: AddressOf): string {
  const itemsOf = (content: Content[]): Content[][] =>
    content.flatMap((node) => {
      if (typeof node === 'string') return node.trim() === '' ? [] : [[node]];
      if (node.name === 'li') return [node.children];
      const isWrapper = node.name !== 'ul' && node.name !== 'ol' && find([node], 'li').length > 0;
      return isWrapper ? itemsOf(node.children) : [[node]];
    });
  const items = itemsOf(tag.children)
    .map((item) => blocks(item, addressOf))
    .filter((parts) => parts.length > 0);
  const start = /^\d{1,8}$/.test(tag.attributes.start ?? '') ? Number(tag.attributes.start) : 1;
  const isTight = items.every(([, ...later]) => later.length <= 1 && later.every((part) => /^(-|1\.) /.test(part)));
  const gap = isTight ? '\n' : '\n\n';
  return items
    .map((parts, index) => {
      const marker = tag.name === 'ol' ? `${start + index}. ` : '- ';
      return indent(parts.join(gap), marker, ' '.repeat(marker.length));
    })
    .join(gap);
}

function block(tag: Tag, addressOf: AddressOf): string[] {
  const { name, children } = tag;
  if (/^h[1-6]$/.test(name)) {
    const text = linesOf(inline(children, addressOf))
      .join(' ')
      .replace(/(?<= |^)#+$/, '\\$&');
    return text === '' ? [] : [`${'#'.repeat(Number(name[1]))} ${text}`];
  }
  if (hasClass(tag, 'footnotes-sep')) return [];
  const label = hasClass(tag, 'footnote-item') ? addressOf(tag) : undefined;
  if (label) return [indent(blocks(children, addressOf).join('\n\n'), `[${label}]: `, '    ')];
  switch (hasClass(tag, 'footnotes-list') ? 'div' : name) {
    case 'hr':
      return ['***'];
    case 'pre':
      return [codeBlock(tag)];
    case 'table':
      return table(tag, addressOf);
    case 'ul':
    case 'ol':
      return [list(tag, addressOf)];
    case 'blockquote': {
      const inner = blocks(children, addressOf).join('\n\n');
      return inner === '' ? [] : [indent(inner, '> ', '> ')];
    }
    case 'dt':
    case 'summary':
      return blocks([{ ...tag, name: 'strong', isBlock: false }], addressOf);
    default:
      return blocks(children, addressOf);
  }
}

function blocks(content: Content[], addressOf: AddressOf): string[] {
  const parts: string[] = [];
  let run: Content[] = [];
  const endParagraph = (): void => {
    if (run.length > 0) parts.push(linesOf(inline(run, addressOf)).map(guardLine).join('\\\n'));
    run = [];
  };
  for (const node of content) {
    if (typeof node === 'string' || !node.isBlock || KEPT_INLINE.has(node.name)) run.push(node);
    else {
      endParagraph();
      for (const part of block(node, addressOf)) parts.push(part);
    }
  }
  endParagraph();
  return parts.filter((part) => part !== '');
}

/** Numbers the footnotes through the whole note, since each transcluded note starts again at 1. */
function withFootnotes(content: Content[], addressOf: AddressOf): AddressOf {
  const labels = new Map<string | undefined, string>();
  const nameOf = (text: string | undefined): string | undefined => text?.slice(text.lastIndexOf('#') + 1);
  eachTag(content, (tag) => {
    if (hasClass(tag, 'footnote-item') && tag.attributes.id)
      labels.set(nameOf(tag.attributes.id), `^${labels.size + 1}`);
  });
  if (labels.size === 0) return addressOf;
  return (tag) => {
    if (hasClass(tag, 'footnote-item')) return labels.get(nameOf(tag.attributes.id));
    const address = addressOf(tag);
    return (hasClass(tag, 'footnote-ref') ? labels.get(nameOf(address)) : undefined) ?? address;
  };
}

export const toMarkdown = (content: Content[], addressOf: AddressOf): string =>
  blocks(content, withFootnotes(content, addressOf))
    .join('\n\n')
    .replace(/(?![\t\n])\p{Cc}/gu, '');
