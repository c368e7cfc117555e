import type { ViewString } from '../contracts/view.ts';
import { drawListsWhole, type MakeSign } from '../tiddlywiki/patches/drawn-list.ts';
import { drawListsGradually } from '../tiddlywiki/patches/gradual-lists.ts';
import type { TiddlyWiki } from '../tiddlywiki/types.ts';
import { holdKeysForResults } from './search-keys.ts';
import { STRINGS } from './view-feature.ts';

/** A wait of a few frames is better not shown. */
export const SIGN_STYLES = `.rockpool-list-sign { display: block; list-style: none; white-space: normal; overflow-anchor: none; }
tr.rockpool-list-sign { display: table-row; }
.rockpool-list-sign[aria-busy] { animation: rockpool-appear 0.25s step-end; }
@keyframes rockpool-appear { from { opacity: 0; } }
.rockpool-list-sign progress { display: block; width: 10em; max-width: 100%; accent-color: <<colour primary>>; }
html .rockpool-list-sign button {
  display: inline; width: auto; margin-inline-start: 0.6em; padding: 0; border: 0; background: none;
  color: <<colour tiddler-link-foreground>>; font: inherit; cursor: pointer;
}`;

/**
 * How near the screen the end of a list comes before more is drawn. Not once it has reached the top: the browser then
 * holds what follows the list in place, so the end would stay near however much was drawn.
 */
const NEAR = { rootMargin: '-80px 1000px 1000px', scrollMargin: '0px 1000px 1000px' };
const ROW_TAGS: Record<string, string | undefined> = { ul: 'li', ol: 'li', table: 'tr', tbody: 'tr', tr: 'td' };

const printWhole = (event: Event): void =>
  event.currentTarget?.addEventListener('afterprint', drawListsWhole(), { once: true });

function signMaker(stringOf: (name: ViewString) => string): MakeSign {
  return (parent, wants) => {
    const page = parent.ownerDocument;
    // A note may have a window of its own.
    page.defaultView?.addEventListener('beforeprint', printWhole);
    const node = page.createElement(ROW_TAGS[parent.localName] ?? 'span');
    node.className = 'rockpool-list-sign';
    const line = node.localName === 'tr' ? node.appendChild(page.createElement('td')) : node;
    const label = line.appendChild(page.createTextNode(''));
    const bar = page.createElement('progress');
    bar.ariaLabel = stringOf('listWorking');
    const button = Object.assign(page.createElement('button'), {
      type: 'button',
      textContent: stringOf('listShowAll'),
    });
    button.addEventListener('click', (event) => {
      // The click would close a drop-down that holds the list.
      event.stopPropagation();
      wants.all();
    });
    const observer = new (page.defaultView ?? window).IntersectionObserver((entries) => {
      if (entries.at(-1)?.isIntersecting) wants.more();
    }, NEAR);
    const show = (text: string, control: Element): void => {
      if (label.data === text) return;
      label.data = text;
      if (line.lastChild !== control) line.replaceChildren(label, control);
      node.ariaBusy = control === bar ? 'true' : null;
      // Observed anew, it is reported even if it has stayed near.
      observer.disconnect();
      if (control === button) observer.observe(node);
    };
    return {
      node,
      showProgress: (share) => {
        // Each new value is painted.
        if (Math.abs(share - bar.value) >= 0.02 || !bar.hasAttribute('value')) bar.value = share;
        show(stringOf('listWorking'), bar);
      },
      showCut: (drawn, total) => show(`${drawn.toLocaleString()} / ${total.toLocaleString()}`, button),
      end: () => observer.disconnect(),
    };
  };
}

/** Has long lists drawn as far as they are looked at, with a sign at their end, and whole on paper. */
export function showListsGradually($tw: TiddlyWiki): void {
  drawListsGradually(
    $tw,
    signMaker((name) => ($tw.wiki.getTiddler(STRINGS)?.fields[name] as string | undefined) ?? ''),
  );
  holdKeysForResults(document);
  addEventListener('beforeprint', printWhole);
}
