import { tw, type ParseNode } from '../../tiddlywiki/plugin-runtime.ts';

const WIDEST = 10_000;
const MORE_BLOCKS = ['details', 'summary', 'main', 'nav', 'menu'];

/** TiddlyWiki passes a list of nodes as the arguments of a call, which has a limit. The groups render as nothing. */
export function grouped(nodes: ParseNode[]): ParseNode[] {
  if (nodes.length <= WIDEST) return nodes;
  return Array.from({ length: Math.ceil(nodes.length / WIDEST) }, (_, index) => ({
    type: 'void',
    children: nodes.slice(index * WIDEST, (index + 1) * WIDEST),
  }));
}

/** Makes a `div` of each `p` that holds a block, which a browser would close early. Tells whether there is a block. */
export function keepBlocksOutOfParagraphs(nodes: ParseNode[]): boolean {
  let hasBlock = false;
  for (const node of nodes) {
    const holdsBlock = node.children !== undefined && keepBlocksOutOfParagraphs(node.children);
    const tag = node.type === 'element' ? (node.tag?.toLowerCase() ?? '') : '';
    if (holdsBlock && tag === 'p') node.tag = 'div';
    hasBlock ||=
      holdsBlock ||
      node.type === 'codeblock' ||
      (tag !== '' && (tw.config.htmlBlockElements.includes(tag) || MORE_BLOCKS.includes(tag)));
  }
  return hasBlock;
}
