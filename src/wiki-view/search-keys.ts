import { takeTurns } from '../tiddlywiki/turns.ts';

/** The sidebar's search, the advanced search, and the editor's drop-down for links. */
const SEARCHES = '.tc-sidebar-search, .tc-advanced-search, .tc-editor-toolbar .tc-drop-down';
const LONGEST_WAIT_MS = 3000;

const isBusy = (box: EventTarget | null): boolean =>
  box instanceof HTMLInputElement && Boolean(box.closest(SEARCHES)?.querySelector('.rockpool-list-sign[aria-busy]'));

/**
 * An arrow key in a search box runs the search to find the next result, which would stop the page if that search is
 * still under way. So it waits for the results, as does an Enter after it. Anything else that is done ends the wait.
 */
export function holdKeysForResults(page: Document): void {
  const held: KeyboardEvent[] = [];
  let isPressing = false;
  const press = (): void => {
    const event = held.shift();
    isPressing = true;
    event?.target?.dispatchEvent(new KeyboardEvent('keydown', event));
    isPressing = false;
  };
  const pressAll = (): void => {
    while (held.length > 0) press();
  };
  const hold = (event: KeyboardEvent): void => {
    event.preventDefault();
    event.stopImmediatePropagation();
    if (held.push(event) > 1) return;
    const end = performance.now() + LONGEST_WAIT_MS;
    takeTurns(() => {
      if (!isBusy(event.target) || performance.now() > end) press();
      return held.length > 0;
    });
  };

  page.addEventListener(
    'keydown',
    (event) => {
      if (isPressing) return;
      const isArrow = event.key === 'ArrowDown' || event.key === 'ArrowUp';
      const waits = held.length > 0 ? isArrow || event.key === 'Enter' : isArrow && isBusy(event.target);
      if (waits && !event.isComposing) hold(event);
      else pressAll();
    },
    true,
  );
  for (const type of ['pointerdown', 'paste']) page.addEventListener(type, pressAll, true);
}
