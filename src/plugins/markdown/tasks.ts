import type { ParseNode } from '../../tiddlywiki/plugin-runtime.ts';
import type { MarkdownIt, Token } from './markdown-it.ts';

export const TASK_WIDGET = 'markdown-task';
const BOX = /\[[ xX]\]/;
const LEADING_BOX = /^\[([ xX])\](?:[ \t]+|(?=\n)|$)/;

/** A task's node knows the text that its line number counts in. */
export type TaskNode = ParseNode & { markdownSource?: string };

/** The source with the box on one line, counted from 0, ticked or cleared. Nothing else changes, line ends included. */
export function setTask(source: string, line: number, isDone: boolean): string {
  const parts = source.split(/(\r\n?|\n)/);
  const text = parts[2 * line];
  if (text !== undefined) parts[2 * line] = text.replace(BOX, isDone ? '[x]' : '[ ]');
  return parts.join('');
}

export function stampTasks(tree: TaskNode[], source: string): void {
  if (!BOX.test(source)) return;
  const rest = [...tree];
  for (let node = rest.pop(); node; node = rest.pop()) {
    if (node.type === TASK_WIDGET) node.markdownSource = source;
    for (const child of node.children ?? []) rest.push(child);
  }
}

export function addTasks(md: MarkdownIt): void {
  const boxes = new WeakMap<Token, Token>();

  // The box is taken out before the line is read, where `[x]` could be a link.
  md.core.ruler.before('inline', 'rockpool_find_tasks', ({ tokens, Token }) => {
    tokens.forEach((token, index) => {
      const item = tokens[index - 2];
      const isFirstInItem = item?.type === 'list_item_open' && tokens[index - 1]?.type === 'paragraph_open';
      const match = isFirstInItem && LEADING_BOX.exec(token.content);
      if (!match || !token.map) return;
      token.content = token.content.slice(match[0].length);
      item.attrJoin('class', 'rp-task');
      const box = new Token('rockpool_task', `$${TASK_WIDGET}`, 0);
      box.attrSet('line', String(token.map[0]));
      box.attrSet('done', match[1] === ' ' ? 'no' : 'yes');
      boxes.set(token, box);
    });
  });

  md.core.ruler.after('wikify', 'rockpool_show_tasks', ({ tokens, Token }) => {
    for (const token of tokens) {
      const box = boxes.get(token);
      if (!box || !token.children) continue;
      const words = token.children.map(({ type, content }) =>
        type.endsWith('break') ? ' ' : type === 'html_inline' ? '' : content,
      );
      box.attrSet('label', words.join('').trim());
      token.children.unshift(box, Object.assign(new Token('text', '', 0), { content: ' ' }));
    }
  });
}
