import { spliceBetween } from '../../domain/text-change.ts';
import type { EditorEngine, EditWidget, Tiddler, Widget } from '../../tiddlywiki/types.ts';

export function* editorsUnder(widget: Widget | undefined): Generator<EditWidget> {
  if (widget && 'engine' in widget && 'getEditInfo' in widget) yield widget as EditWidget;
  for (const child of widget?.children ?? []) yield* editorsUnder(child);
}

/** Editors give every line break as `\n`. */
export const asShown = (text: string): string => text.replace(/\r\n?/g, '\n');

export const textOf = (tiddler: Tiddler | undefined): string => asShown(tiddler?.getFieldStrings().text ?? '');

/** Where a caret in `before` belongs in `after`. Between two changes, it is found again by the text before it. */
export function movedCaret(before: string, after: string, caret: number): number {
  const { start, oldEnd, newEnd } = spliceBetween(before, after);
  if (caret <= start) return caret;
  if (caret >= oldEnd) return caret + newEnd - oldEnd;
  for (const reach of [256, 64, 16, 8, 4]) {
    const lead = before.slice(Math.max(caret - reach, 0), caret);
    const found = after.indexOf(lead);
    if (found !== -1 && found === after.lastIndexOf(lead)) return found + lead.length;
  }
  return Math.min(caret, newEnd);
}

export const isTextBox = (node: Element | undefined): node is HTMLInputElement =>
  node?.matches('textarea, input') === true;

/** `write` is for a box whose owner has its own way to set its text. */
export function showInTextBox(box: HTMLInputElement, text: string, write = (): unknown => (box.value = text)): void {
  const { value, selectionStart, selectionEnd, selectionDirection } = box;
  write();
  if (selectionStart === null || selectionEnd === null) return;
  const moved = (caret: number): number => movedCaret(value, box.value, caret);
  box.setSelectionRange(moved(selectionStart), moved(selectionEnd), selectionDirection ?? undefined);
}

/** As a button of the toolbar would, which is the one way to place the caret that every engine has. */
function operateOn(engine: EditorEngine, text: string): void {
  const operation = engine.createTextOperation?.('replace-selection');
  // Some engines give one operation for each of several carets.
  const [only, ...others] = [operation ?? []].flat();
  if (!operation || !only || others.length > 0) return;
  const { start, oldEnd, newEnd } = spliceBetween(only.text, text);
  Object.assign(only, {
    cutStart: start,
    cutEnd: oldEnd,
    replacement: text.slice(start, newEnd),
    newSelStart: movedCaret(only.text, text, only.selStart),
    newSelEnd: movedCaret(only.text, text, only.selEnd),
  });
  engine.executeTextOperation?.(operation);
}

/** Makes an editor show a text, with its caret kept. Gives whether it does. */
export function showInEditor({ engine }: EditWidget, text: string): boolean {
  const domNode = engine.domNode as Element | undefined;
  const isShown = (): boolean => engine.getText?.() === text;
  try {
    if (isShown()) return true;
    if (isTextBox(domNode)) showInTextBox(domNode, text, () => engine.updateDomNodeText?.(text));
    // An operation takes the keyboard, so it is only for the editor that has it.
    else if (domNode?.contains(domNode.ownerDocument.activeElement)) operateOn(engine, text);
    if (!isShown()) engine.updateDomNodeText?.(text);
    return isShown();
  } catch (error) {
    console.warn('An editor could not be given the new text of its note:', error);
    return false;
  }
}
