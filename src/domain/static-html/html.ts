/** Rendered content that has been cleaned: it holds nothing that runs. */
export type Content = Tag | string;

export interface Tag {
  name: string;
  attributes: Record<string, string | undefined>;
  children: Content[];
  /** Whether it is a block, or holds one. */
  isBlock: boolean;
}

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const VOID = new Set(['br', 'hr', 'img', 'input', 'wbr', 'col', 'source']);
const UNSAFE = /[&<>"]|(?![\t\n\r])\p{Cc}|[\ufffe\uffff]/gu;

/** Also fit for XML, which allows no control characters. */
export const escapeHtml = (text: string): string => text.replace(UNSAFE, (character) => ESCAPES[character] ?? '');

export function toHtml(content: Content[]): string {
  let html = '';
  for (const node of content) {
    if (typeof node === 'string') {
      html += escapeHtml(node);
      continue;
    }
    html += `<${node.name}`;
    for (const [name, value] of Object.entries(node.attributes))
      if (value !== undefined) html += ` ${name}="${escapeHtml(value)}"`;
    html += VOID.has(node.name) ? '>' : `>${toHtml(node.children)}</${node.name}>`;
  }
  return html;
}

export function textOf(node: Content): string {
  if (typeof node === 'string') return node;
  return node.name === 'br' ? '\n' : node.children.map(textOf).join('');
}

export const oneLine = (text: string): string => text.replace(/\s+/g, ' ').trim();

export function eachTag(content: Content[], visit: (tag: Tag) => void): void {
  for (const node of content) {
    if (typeof node === 'string') continue;
    visit(node);
    eachTag(node.children, visit);
  }
}

export const hasClass = ({ attributes }: Pick<Tag, 'attributes'>, name: string): boolean =>
  attributes.class?.split(' ').includes(name) === true;
