import type { Scheme } from '../../domain/colours.ts';
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';
import { makeInert, withoutLoads } from './make-inert.ts';
import { STORY_VERSION, type StoryCopy } from './story-copy.ts';

const WAITING = 'a, button, body { cursor: progress !important; }';

/** Unlike a style element, it imports nothing. */
function sheetOf(css: string): CSSStyleSheet {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(withoutLoads(css));
  return sheet;
}

/** The last story, to be read while the wiki loads. */
export class ShownStory {
  #undo: (() => void) | undefined;
  #isOver = false;
  #scrolledTo = 0;

  /** Shows nothing if the copy is damaged, is of another version or colour scheme, or comes too late. */
  show(stored: string | null, scheme: Scheme): void {
    if (stored === null || this.#isOver) return;
    try {
      const copy = JSON.parse(stored) as Omit<StoryCopy, 'version'> & { version: unknown };
      if (copy.version === STORY_VERSION && copy.scheme === scheme) this.#draw(copy);
    } catch {
      // The wiki comes all the same.
    }
  }

  /** Leaves no trace. If the wiki is drawn in the same task, no frame is blank. */
  remove(): void {
    this.#isOver = true;
    this.#undo?.();
    this.#undo = undefined;
  }

  /** Takes the wiki's own story to where the user had read. */
  passScrollOn($tw: TiddlyWiki): void {
    if (this.#scrolledTo === 0) return;
    const scroll = (): void => {
      $tw.pageScroller?.cancelScroll(window);
      window.scrollTo({ top: this.#scrolledTo, behavior: 'instant' });
    };
    scroll();
    // TiddlyWiki's first refresh, which is due before this, sets off for the top of the first note.
    setTimeout(scroll);
  }

  #draw({ styles, classes, nodes }: Omit<StoryCopy, 'version'>): void {
    const { body } = document;
    const { className } = body;
    const sheets = [...styles, WAITING].map(sheetOf);
    const made = nodes.map((node) => makeInert(node));
    body.className = classes;
    body.ariaBusy = 'true';
    document.adoptedStyleSheets = sheets;
    body.prepend(...made);
    let isDrawn = false;
    requestAnimationFrame(() => (isDrawn = true));
    this.#undo = () => {
      // Asking would have a copy that nobody has seen laid out.
      if (isDrawn) this.#scrolledTo = window.scrollY;
      for (const node of made) body.removeChild(node);
      document.adoptedStyleSheets = [];
      Object.assign(body, { className, ariaBusy: null });
    };
  }
}
