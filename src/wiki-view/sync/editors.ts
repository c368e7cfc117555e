import type { EditWidget, TiddlyWiki, Widget } from '../../tiddlywiki/types.ts';

let knownEditors: EditWidget[] | undefined;

export function* editorsUnder(widget: Widget | undefined): Generator<EditWidget> {
  if (widget && 'engine' in widget && 'getEditInfo' in widget) yield widget as EditWidget;
  for (const child of widget?.children ?? []) yield* editorsUnder(child);
}

/** Where a caret in `before` belongs in `after`: it keeps its distance to whichever end is unchanged. */
export function movedCaret(before: string, after: string, caret: number): number {
  const isStartUnchanged = before.slice(0, caret) === after.slice(0, caret);
  return isStartUnchanged ? caret : Math.max(after.length - (before.length - caret), 0);
}

/**
 * TiddlyWiki leaves the text box that has the focus alone when its note changes, so the next key would write the
 * stale text back. This puts the note's new text into it.
 */
export function refreshFocusedEditor($tw: TiddlyWiki, title: string): void {
  if (!document.activeElement?.matches('iframe, textarea, input')) return;
  // One walk through the page serves a whole batch of notes.
  if (!knownEditors) queueMicrotask(() => (knownEditors = undefined));
  knownEditors ??= [...editorsUnder($tw.pageWidgetNode)];
  for (const editor of knownEditors) {
    const node = editor.engine.domNode;
    if (editor.editTitle !== title || !node || node.ownerDocument.activeElement !== node) continue;
    const { value: before, selectionStart } = node;
    const after = editor.getEditInfo().value;
    if (typeof before !== 'string' || before === after) continue;
    editor.engine.updateDomNodeText?.(after);
    if (selectionStart !== null) node.selectionStart = node.selectionEnd = movedCaret(before, after, selectionStart);
  }
}
