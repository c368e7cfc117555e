import { FILE_LINK } from '../domain/link-kinds.ts';

/** No page may load a file's address, so the app is asked to follow it. */
type OpenFile = (link: string) => void;

function watchClicks(page: Document, openFile: OpenFile): void {
  const onClick = (event: MouseEvent): void => {
    // Not by `instanceof`, which fails for a link in another window or in a drawing.
    const link = event.button < 2 ? (event.target as Element).closest?.('a') : null;
    const written = (link?.getAttribute('href') ?? link?.getAttribute('xlink:href'))?.trim();
    if (!link || written === undefined) return;
    if (FILE_LINK.test(written)) {
      event.preventDefault();
      return openFile(written);
    }
    const url = URL.parse(written, page.baseURI);
    const isThisPage = url?.href.split('#')[0] === location.href.split('#')[0];
    if (isThisPage || url?.protocol === 'javascript:' || link.hasAttribute('download')) return;
    // A page may not open a window on data that it holds itself, but it may save that.
    if (url?.protocol === 'data:') return link.setAttribute('download', '');
    link.setAttribute('target', '_blank');
    link.relList.add('noopener');
  };
  for (const type of ['click', 'auxclick'] as const) page.addEventListener(type, onClick, true);
}

/** Has a link that leads out of the wiki open a new window, which each host hands to the system. */
export function openOutsideLinksOutside(openFile: OpenFile): void {
  watchClicks(document, openFile);
  const open = window.open.bind(window);
  window.open = (url = '', ...rest) => {
    if (FILE_LINK.test(String(url))) {
      openFile(String(url));
      return null;
    }
    const opened = open(url, ...rest);
    // TiddlyWiki writes a note's own window afresh, which would remove listeners that were added now.
    if (opened && url === '') setTimeout(() => watchClicks(opened.document, openFile));
    return opened;
  };
}
