const LONGEST_WAIT_MS = 3000;

/**
 * In a browser, the palette opens in the window around this page, a moment after its shortcut. What is typed in that moment is meant
 * for the palette, and must not land in a note. `onTyped` gets all of it so far, until the focus moves.
 */
export function catchTypeAhead(onTyped: (text: string) => void): void {
  const stop = new AbortController();
  const options = { capture: true, signal: AbortSignal.any([stop.signal, AbortSignal.timeout(LONGEST_WAIT_MS)]) };
  let typed = '';
  const onKey = (event: KeyboardEvent): void => {
    if ([...event.key].length !== 1 || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    onTyped((typed += event.key));
  };
  window.addEventListener('keydown', onKey, options);
  // An editor has a frame of its own, which passes its keys on to this page.
  const { activeElement } = document;
  const editor = activeElement instanceof HTMLIFrameElement ? activeElement.contentDocument?.defaultView : null;
  (editor ?? window).addEventListener('blur', () => stop.abort(), options);
}
