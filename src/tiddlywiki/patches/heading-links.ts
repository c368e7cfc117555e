import { anchorOf, readingsOf, resolveLink, type LinkTarget } from '../../domain/heading-links.ts';
import { coreWidget, forgetParsing, tw, type Widget, type Wiki } from '../plugin-runtime.ts';

export interface LinkWidget extends Widget {
  to: string | undefined;
  isMissing: boolean;
  isShadow: boolean;
  /** Set if the link's text has `##` in it. */
  headingLink?: LinkTarget & { written: string };
  execute(this: LinkWidget): void;
  renderLink(this: LinkWidget, parent: Element, before: Node | null): void;
  handleClickEvent(this: LinkWidget, event: Event): boolean;
  refresh(this: LinkWidget, changes: Parameters<Widget['refresh']>[0]): boolean;
}

export const targetIn = (wiki: Wiki, link: string): LinkTarget =>
  resolveLink(link, (title) => wiki.tiddlerExists(title) || wiki.isShadowTiddler(title));

/** Makes `Note##Heading` a link to the note whose address ends in the heading's anchor. */
export function extendLinkWidget(): void {
  const { prototype } = coreWidget<LinkWidget>('link');
  const stock = { ...prototype };

  prototype.execute = function () {
    stock.execute.call(this);
    const written = this.to;
    this.headingLink = written?.includes('##') ? { ...targetIn(this.wiki, written), written } : undefined;
    if (!this.headingLink) return;
    const { note } = this.headingLink;
    this.to = note || (this.getVariable('currentTiddler') ?? '');
    this.isMissing = note !== '' && !this.wiki.tiddlerExists(note);
    this.isShadow = this.wiki.isShadowTiddler(note);
  };

  prototype.renderLink = function (parent, before) {
    stock.renderLink.call(this, parent, before);
    if (this.headingLink?.heading === undefined) return;
    const [element] = this.domNodes;
    const page = element?.getAttribute('href');
    const fragment = `##${encodeURIComponent(anchorOf(this.headingLink.heading))}`;
    if (page) element?.setAttribute('href', this.headingLink.note === '' ? fragment : page + fragment);
  };

  prototype.handleClickEvent = function (event) {
    // The page's listener scrolls to a heading of the same note.
    return this.headingLink?.note === '' ? false : stock.handleClickEvent.call(this, event);
  };

  prototype.refresh = function (changes) {
    const mayLeadElsewhere = this.headingLink && readingsOf(this.headingLink.written).some(({ note }) => changes[note]);
    if (!mayLeadElsewhere) return stock.refresh.call(this, changes);
    this.refreshSelf();
    return true;
  };
}

/** A link to a heading is a link to its note, for `links[]`, `backlinks[]` and the lists of missing notes and orphans. */
export function countHeadingLinks(): void {
  const { prototype } = tw.Wiki;
  const stock = Reflect.get(prototype, 'extractLinks');
  prototype.extractLinks = function (tree, title) {
    const links = stock.call(this, tree, title);
    if (!links.some((link) => link.includes('##'))) return links;
    return [...new Set(links.map((link) => targetIn(this, link).note))].filter((note) => note !== '');
  };
  tw.wiki.addEventListener('change', (changes) => {
    const couldBeMeant = (title: string): boolean =>
      (title.includes('##') || title.endsWith('#')) && !tw.wiki.getTiddler(title)?.fields['draft.of'];
    if (Object.keys(changes).some(couldBeMeant)) forgetParsing(tw.wiki);
  });
}
