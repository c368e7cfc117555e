import type { EditWidget, TiddlyWiki } from '../tiddlywiki/types.ts';
import { editorsUnder } from './sync/editors.ts';

const DRAFT_FRAME = '.tc-tiddler-edit-frame';

/** The element that has the keyboard, inside an editor's frame too. */
function innermost(element: Element | null): HTMLElement | null {
  const inner = element instanceof HTMLIFrameElement ? element.contentDocument?.activeElement : null;
  return (inner ?? element) as HTMLElement | null;
}

const fieldOf = ({ editTitle, editField, editIndex }: EditWidget): string =>
  JSON.stringify([editTitle, editField, editIndex]);

/** Gives the function that puts the same selection into the editor that takes this one's place. */
function selectionOf({ engine }: EditWidget): (successor: EditWidget) => void {
  const ranges = engine.cm?.listSelections();
  const { selectionStart = null, selectionEnd = null, selectionDirection, scrollTop = 0 } = engine.domNode ?? {};
  return ({ engine: next }) => {
    next.focus?.();
    if (ranges) next.cm?.setSelections(ranges);
    if (selectionStart === null || !next.domNode?.setSelectionRange) return;
    next.domNode.setSelectionRange(selectionStart, selectionEnd, selectionDirection ?? undefined);
    next.domNode.scrollTop = scrollTop;
  };
}

/**
 * TiddlyWiki draws an editor anew when the palette, the language, a plugin or a template changes, and then selects the
 * draft's title, which the next key replaces. This puts the caret back where it was.
 */
export function keepCaretThroughRefreshes($tw: TiddlyWiki): void {
  const editors = (): IteratorObject<EditWidget> => editorsUnder($tw.pageWidgetNode);
  /** Finding an element's editor takes a walk through the whole page, so it is done once. */
  const owners = new WeakMap<Element, EditWidget | undefined>();
  let afterRefresh: (() => void) | undefined;

  $tw.hooks.addHook('th-page-refreshing', () => {
    const outer = document.activeElement;
    const inner = innermost(outer);
    if (inner && !owners.has(inner) && inner.matches('input, textarea, [contenteditable]'))
      owners.set(
        inner,
        editors().find(({ engine }) => engine.domNode?.contains(inner)),
      );
    const editor = inner ? owners.get(inner) : undefined;
    const select = editor && selectionOf(editor);
    const frames = [...document.querySelectorAll<HTMLElement>(DRAFT_FRAME)];
    const scroll = { left: scrollX, top: scrollY, behavior: 'instant' } as const;

    afterRefresh = () => {
      const now = document.activeElement;
      if (now === outer) return;
      const frame = now?.closest<HTMLElement>(DRAFT_FRAME);
      const before = frames.find(({ dataset }) => dataset.tiddlerTitle === frame?.dataset.tiddlerTitle);
      // A draft that has just been opened is meant to take the keyboard.
      if (frame && !before) return;
      const successor = editor && !outer?.isConnected && editors().find((one) => fieldOf(one) === fieldOf(editor));
      if (select && successor && (frame || now === document.body)) select(successor);
      else if (!before || before.isConnected) return;
      else if (outer?.isConnected && outer !== document.body) inner?.focus();
      else innermost(now)?.blur();
      scrollTo(scroll);
    };
  });
  $tw.hooks.addHook('th-page-refreshed', () => {
    afterRefresh?.();
    afterRefresh = undefined;
  });
}

/**
 * Gives the function that takes the keyboard back to where it was in this page. Focusing the page's window instead
 * would leave it outside an editor's frame.
 */
export function rememberFocus(): () => void {
  let last: Element | null = null;
  const remember = (): void => {
    if (document.hasFocus()) last = document.activeElement;
  };
  for (const type of ['focusin', 'keydown']) window.addEventListener(type, remember, true);
  // The window hears nothing else when the focus goes into a frame, or to no element.
  for (const type of ['blur', 'pointerup']) window.addEventListener(type, () => setTimeout(remember), true);
  return () => {
    // A view of the desktop app is a page by itself, and has kept its focused element.
    if (window === window.top || document.hasFocus()) return;
    const field = last instanceof HTMLIFrameElement ? last.contentDocument?.querySelector('textarea, input') : last;
    if (last?.isConnected && last !== document.body) ((field ?? last) as HTMLElement).focus({ preventScroll: true });
    else window.focus();
  };
}
