import type { FakeNode, TiddlyWiki } from '../../tiddlywiki/types.ts';

// The blank line makes the widget a block, which keeps it out of a paragraph.
export const WITH_GLOBALS = '\\import [subfilter{$:/core/config/GlobalImportFilter}]\n';
const TEMPLATE = `${WITH_GLOBALS}<$transclude $mode="block"/>\n\n`;

/** TiddlyWiki's own plain text runs paragraphs together, and its formatted text does the same to lines of code. */
function plainText(root: FakeNode, blocks: string[]): string {
  const parts: string[] = [];
  let gap = '';
  const separate = (wanted: string): void => {
    if (wanted.length > gap.length) gap = wanted;
  };
  const visit = ({ tag, children, textContent }: FakeNode, isInItem: boolean): void => {
    if (tag === 'style' || tag === 'script') return;
    const isItem = ['li', 'dt', 'dd', 'tr'].includes(tag ?? '');
    const edge = isItem || blocks.includes(tag ?? '') ? (isItem || isInItem ? '\n' : '\n\n') : '';
    separate(edge);
    if ((tag === 'td' || tag === 'th') && gap === '') gap = '\t';
    const own = tag === 'br' ? '\n' : children.length === 0 ? textContent : '';
    if (own !== '' && (gap === '' || own.trim() !== '')) {
      parts.push(parts.length > 0 ? gap : '', own);
      gap = '';
    }
    for (const child of children) visit(child, isInItem || isItem);
    separate(edge);
  };
  visit(root, false);
  return parts.join('');
}

/** A note's body, with the wiki's global macros. */
export function renderNote($tw: TiddlyWiki, title: string, format: 'html' | 'text'): string {
  const { wiki, fakeDocument, config } = $tw;
  const container = fakeDocument.createElement('div');
  const variables = { currentTiddler: title, storyTiddler: title };
  wiki.makeWidget(wiki.parseText('text/vnd.tiddlywiki', TEMPLATE), { variables }).render(container, null);
  return format === 'html' ? container.innerHTML : plainText(container, config.htmlBlockElements);
}
