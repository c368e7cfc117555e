import { anchorOf, REVEAL_HEADING, type LinkTarget } from '../../domain/heading-links.ts';
import { tw } from '../../tiddlywiki/plugin-runtime.ts';
import { targetIn, type LinkWidget } from '../../tiddlywiki/patches/heading-links.ts';

/** The heading that is scrolled to once its note is on the page, which in a large wiki can take a while. */
let wanted: LinkTarget | undefined;

/** By its id, else by its exact text, else by the anchor of that text. */
function findIn(scope: Element, name: string): HTMLElement | undefined {
  const all = [...scope.querySelectorAll<HTMLElement>('[id^="#"]')];
  const anchor = `#${anchorOf(name)}`;
  return (
    all.find(({ id }) => id === `#${name}`) ??
    all.find((element) => element.matches('h1,h2,h3,h4,h5,h6') && element.textContent.trim() === name) ??
    all.find(({ id }) => id === anchor)
  );
}

function show(element: HTMLElement): void {
  for (let box = element.closest('details'); box; box = box.parentElement?.closest('details') ?? null) box.open = true;
  // This also moves any scrolling box around it. The page's own scroller then takes over from the story's.
  element.scrollIntoView({ block: 'nearest' });
  tw.pageScroller.scrollIntoView(element);
  if (!element.hasAttribute('tabindex') && element.tabIndex < 0) element.tabIndex = -1;
  element.focus({ preventScroll: true });
}

function want(target: LinkTarget): void {
  wanted = target.heading === undefined ? undefined : target;
  const folded = `$:/state/folded/${target.note}`;
  if (wanted && tw.wiki.getTiddlerText(folded) === 'hide') tw.wiki.deleteTiddler(folded);
}

function showWanted(): void {
  // The story has yet to scroll to the top of the note, as it does just after start-up.
  if (wanted?.heading === undefined || tw.wiki.changedTiddlers?.['$:/HistoryList']) return;
  const frames = document.querySelectorAll<HTMLElement>('.tc-tiddler-frame[data-tiddler-title]');
  const frame = [...frames].findLast(({ dataset }) => dataset.tiddlerTitle === wanted?.note);
  const element = wanted.note === '' ? findIn(document.body, wanted.heading) : frame && findIn(frame, wanted.heading);
  if (element) show(element);
  if (element || wanted.note === '' || (frame && tw.wiki.getTiddlerText(wanted.note))) wanted = undefined;
}

/** Several open notes may use one id, so the search starts in the link's own. */
function followLinkInPage(event: MouseEvent): void {
  const link = event.target instanceof Element ? event.target.closest('a[href^="##"]') : null;
  if (!link) return;
  event.preventDefault();
  const name = tw.utils.decodeURIComponentSafe(link.getAttribute('href')?.slice(2) ?? '');
  const element = findIn(link.closest('.tc-tiddler-frame, .tc-modal') ?? document.body, name);
  const target = element ?? document.getElementById(`#${name}`);
  if (target) show(target);
}

/** Takes the heading out of an address such as `#Note##Heading`, and gives what is left for TiddlyWiki to open. */
function readAddress(hash: string): string {
  const colon = hash.indexOf(':');
  const end = colon < 0 ? hash.length : colon;
  const link = tw.utils.decodeURIComponentSafe(hash.slice(hash.startsWith('##') ? 0 : 1, end));
  const target = targetIn(tw.wiki, link);
  if (target.heading === undefined) return hash;
  want(target);
  return `#${encodeURIComponent(target.note)}${hash.slice(end)}`;
}

function followAddress(): void {
  // This listener comes before TiddlyWiki's, which then finds an address that it understands.
  window.addEventListener('hashchange', () => {
    const hash = tw.utils.getLocationHash();
    const rest = hash === tw.locationHash ? hash : readAddress(hash);
    if (rest === hash) return;
    history.replaceState(history.state, '', rest);
    tw.locationHash = '';
    if (rest === '#') showWanted();
  });
  tw.locationHash = readAddress(tw.locationHash);
}

export function scrollToHeadings(): void {
  document.addEventListener('click', followLinkInPage, true);
  followAddress();
  tw.hooks.addHook('th-page-refreshed', showWanted);
  tw.hooks.addHook('th-navigating', (event) => {
    if (!event.navigateTo) return event;
    const fromLink = (event.navigateFromNode as LinkWidget | undefined)?.headingLink;
    const target = fromLink?.note === event.navigateTo ? fromLink : targetIn(tw.wiki, event.navigateTo);
    const note = target.note || event.navigateFromNode?.getVariable('storyTiddler');
    if (note && !event.navigateSuppressNavigation) want({ note, heading: target.heading });
    event.navigateTo = note;
    return event;
  });
  tw.rootWidget.addEventListener(REVEAL_HEADING, ({ param, paramObject }) => {
    if (typeof param === 'string') want({ note: param, heading: paramObject?.heading });
  });
}
