import { MARKUP_EVENT } from '../ipc/messages.ts';

/** What a browser leaves in a page's head. Anything else starts the body. */
const staysInHead = (node: Node): boolean =>
  node instanceof Element
    ? node.matches('base, link, meta, noscript, script, style, template, title')
    : node instanceof Comment || node.textContent?.trim() === '';

/**
 * The page arrives in two parts, so that it need not wait for the wiki's raw markup. The markup for the head then
 * comes in the body, between two scripts that announce themselves, and is moved from there. `beforeCode` is called first
 * if any of the markup may run. Settles when the page is whole.
 */
export function receiveRawMarkup(beforeCode: () => void): Promise<void> {
  let start: Element | undefined;
  const onMark = ({ target }: Event): void => {
    const mark = target as Element;
    if (!start) {
      start = mark;
      if (mark.getAttribute('data-runs') !== 'false') beforeCode();
      return;
    }
    for (let node; (node = start.nextSibling) && node !== mark && staysInHead(node);) document.head.append(node);
    start.remove();
    mark.remove();
    document.removeEventListener(MARKUP_EVENT, onMark, true);
  };
  document.addEventListener(MARKUP_EVENT, onMark, true);
  return new Promise((resolve) => document.addEventListener('DOMContentLoaded', () => resolve()));
}
