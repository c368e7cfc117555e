import { eachTag, hasClass, oneLine, textOf, type Content, type Tag } from './html.ts';

/** Gives the address that a link or picture has in the Markdown. That of a footnote is its label, such as `^1`. */
export type AddressOf = (tag: Tag) => string | undefined;

const MARKS: Record<string, string | undefined> = {
  strong: '**',
  b: '**',
  em: '*',
  i: '*',
  del: '~~',
  s: '~~',
  strike: '~~',
};
const CODE = new Set(['code', 'kbd', 'samp', 'tt']);
/** Markdown has no signs for these, and without them a text could change its meaning. */
const AS_HTML = new Set(['sub', 'sup']);
const SPECIAL = /[`*[\]~]|\\(?![\p{L}\p{N}])|<(?=\S|$)|&(?=#?\w{1,32};)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;
const WORD = /[^\s\p{P}\p{S}]/u;

export const escapeText = (text: string): string => text.replace(/[ \t\r\n\f]+/g, ' ').replace(SPECIAL, '\\$&');

export const toDestination = (address: string): string =>
  address.replace(
    /[\s()<>\\|]/g,
    (character) => ({ '(': '%28', ')': '%29' })[character] ?? encodeURIComponent(character),
  );

export function longestRun(text: string, pattern: RegExp): number {
  return text.matchAll(pattern).reduce((most, [run]) => Math.max(most, run.length), 0);
}

function codeSpan(text: string): string {
  const code = text.replace(/\s+/g, (gap) => (gap.includes('\n') ? ' ' : gap));
  if (code.trim() === '') return code;
  const ticks = '`'.repeat(longestRun(code, /`+/g) + 1);
  const gap = /^`|`$|^ .* $/s.test(code) ? ' ' : '';
  return ticks + gap + code + gap + ticks;
}

/** A piece of a line. One with a `mark` is still to be wrapped, since its neighbours decide how. */
interface Piece {
  text: string;
  mark?: string;
  tag?: string;
  isProse?: boolean;
}

function formula(math: Tag): string {
  let tex: string | undefined;
  eachTag([math], (tag) => (tex ??= tag.name === 'annotation' ? oneLine(textOf(tag)) : undefined));
  if (tex === undefined) return escapeText(textOf(math));
  return math.attributes.display === 'block' ? `$$${tex}$$` : `$${tex}$`;
}

/** Markdown's signs must touch their text, so white space at the edges moves outside. */
function around(inner: string, wrap: (core: string) => Piece): Piece[] {
  const core = inner.trim();
  if (core === '') return [{ text: inner }];
  const start = inner.length - inner.trimStart().length;
  return [{ text: inner.slice(0, start) }, wrap(core), { text: inner.slice(start + core.length) }];
}

function piecesOf(node: Content, addressOf: AddressOf, open: string[]): Piece[] {
  if (typeof node === 'string') return [{ text: node, isProse: true }];
  const { name, attributes, children } = node;
  const mark = MARKS[name];
  const address = addressOf(node);
  const target = address === undefined ? undefined : `(${toDestination(address)})`;
  if (hasClass(node, 'footnote-backref')) return [];
  if (hasClass(node, 'footnote-ref') && address?.startsWith('^')) return [{ text: `[${address}]` }];
  if (name === 'br') return [{ text: '\n' }];
  if (name === 'input') return [{ text: attributes.checked === undefined ? '[ ] ' : '[x] ' }];
  if (name === 'math') return [{ text: formula(node) }];
  if (name === 'svg') return [{ text: drawingText(node), isProse: true }];
  if (name === 'pre') return [{ text: `\n${textOf(node).trim().split('\n').map(codeSpan).join('\n')}\n` }];
  if (CODE.has(name)) return [{ text: codeSpan(textOf(node)) }];
  if (name === 'img')
    return [{ text: target ? `![${escapeText(attributes.alt ?? attributes.title ?? '')}]${target}` : '' }];
  if (target) {
    const label = inline(children, addressOf, open).replaceAll('\n', ' ');
    const isMedia = name !== 'a' && label.trim() === '';
    return around(isMedia ? name : label, (core) => ({ text: `[${core}]${target}` }));
  }
  if (mark && !open.includes(mark))
    return around(inline(children, addressOf, [...open, mark]), (text) => ({ text, mark, tag: name }));
  if (AS_HTML.has(name))
    return around(inline(children, addressOf, open), (core) => ({ text: `<${name}>${core}</${name}>` }));
  const inner = children.flatMap((child) => piecesOf(child, addressOf, open));
  if (name === 'td' || name === 'th') return [...inner, { text: ' ' }];
  return node.isBlock ? [{ text: '\n' }, ...(name === 'li' ? [{ text: '• ' }] : []), ...inner, { text: '\n' }] : inner;
}

function drawingText(svg: Tag): string {
  const labels: string[] = [];
  eachTag([svg], (tag) => tag.name === 'text' && labels.push(textOf(tag)));
  return labels.join(' ');
}

/** Inline content as Markdown, with a bare line feed for each line break. */
export function inline(content: Content[], addressOf: AddressOf, open: string[] = []): string {
  const pieces: Piece[] = [];
  for (const piece of content.flatMap((node) => piecesOf(node, addressOf, open))) {
    const last = pieces.at(-1);
    // Text is escaped whole, since `&` and `amp;` mean something only together.
    if (last?.isProse && piece.isProse) last.text += piece.text;
    else if (piece.text !== '') pieces.push(piece);
  }
  for (const piece of pieces) if (piece.isProse) piece.text = escapeText(piece.text);
  const line: string[] = [];
  for (const [index, { text, mark, tag }] of pieces.entries()) {
    const before = line.at(-1)?.at(-1) ?? ' ';
    const after = pieces[index + 1]?.text[0] ?? ' ';
    let written = before === ' ' && index > 0 ? text.replace(/^ /, '') : text;
    if (mark) {
      const isStuck = (edge = '', neighbour: string): boolean => !WORD.test(edge) && WORD.test(neighbour);
      const needsHtml = before === mark[0] || isStuck(text[0], before) || isStuck(text.at(-1), after);
      written = needsHtml ? `<${tag}>${text}</${tag}>` : mark + text + mark;
    }
    if (before === '!' && written.startsWith('[')) line.push(`${line.pop()?.slice(0, -1)}\\!`);
    // Two code spans would run into one.
    if (before === '`' && written.startsWith('`') && !line.at(-1)?.endsWith('\\`')) line.push('<!-- -->');
    if (written !== '') line.push(written);
  }
  return line.join('');
}
