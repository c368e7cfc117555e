import type { Fields } from '../../domain/fields.ts';
import { noteButton } from '../note-button.ts';
import { STRINGS, type ViewFeature } from '../view-feature.ts';

const LONGEST_QUOTE = 100_000;
const ICON = '$:/rockpool/images/agent';
const BUTTON = { title: '$:/rockpool/buttons/ask-agent' };

const STYLES = `\\rules only macrocallinline
.rockpool-ask {
  position: fixed; z-index: 900; padding: 4px 10px; border-radius: 8px; cursor: pointer; font-size: 13px;
  border: 1px solid <<colour muted-foreground>>; background: <<colour background>>; color: <<colour foreground>>;
  box-shadow: 0 2px 8px rgb(0 0 0 / 18%); user-select: none;
}`;

const SHADOWS: Fields[] = [
  {
    title: ICON,
    text: '<svg width="22pt" height="22pt" class="tc-image-button" viewBox="0 0 24 24"><path d="M12 1l3 8 8 3-8 3-3 8-3-8-8-3 8-3z"/></svg>',
  },
  ...noteButton(BUTTON, ICON, 'askAgent', '{{{ [[{}]jsonset[title],<currentTiddler>] }}}'),
  { title: '$:/rockpool/styles/ask-agent', tags: '$:/tags/Stylesheet', text: STYLES },
];

/** What is selected in the body of a note, if anything. */
function selected(): { title: string; text: string; box: DOMRect } | undefined {
  const selection = getSelection();
  if (!selection || selection.isCollapsed) return undefined;
  const node = selection.anchorNode;
  const body = (node instanceof Element ? node : node?.parentElement)?.closest(
    '.tc-tiddler-view-frame .tc-tiddler-body',
  );
  const title = body?.closest<HTMLElement>('[data-tiddler-title]')?.dataset.tiddlerTitle;
  const text = selection.toString().trim().slice(0, LONGEST_QUOTE);
  return title && text ? { title, text, box: selection.getRangeAt(0).getBoundingClientRect() } : undefined;
}

/** "Ask the agent" in a note's menu, and beside selected text. */
export const feature: ViewFeature = {
  shadows: () => SHADOWS,
  start: ($tw, { shell }) => {
    const button = Object.assign(document.createElement('button'), { className: 'rockpool-ask' });
    const follow = (): void => {
      const box = selected()?.box;
      if (!box) return button.remove();
      button.textContent = $tw.wiki.getTiddler(STRINGS)?.getFieldStrings().askAgent ?? '';
      document.body.append(button);
      button.style.top = `${Math.min(box.bottom + 8, innerHeight - 40)}px`;
      button.style.left = `${Math.max(8, Math.min(box.left, innerWidth - button.offsetWidth - 24))}px`;
    };
    // A press would otherwise end the selection before the click.
    button.addEventListener('mousedown', (event) => event.preventDefault());
    button.addEventListener('click', () => {
      const { title, text } = selected() ?? {};
      getSelection()?.removeAllRanges();
      void shell.runCommand('askAgent', JSON.stringify({ title, text }));
    });
    // It waits for the end of a drag, so that it never lies in the pointer's way.
    document.addEventListener('selectionchange', () => button.isConnected && !selected() && button.remove());
    for (const type of ['pointerup', 'keyup'])
      document.addEventListener(type, ({ target }) => target !== button && follow());
    document.addEventListener('scroll', () => button.isConnected && follow(), true);
  },
};
