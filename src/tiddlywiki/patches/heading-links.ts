import { anchorOf, readingsOf, resolveLink, type LinkTarget } from '../../domain/heading-links.ts';
import { coreWidget } from '../core-modules.ts';
import { forgetParsing, tw, type Widget, type Wiki } from '../plugin-runtime.ts';
import { replace, wrap } from './patch.ts';

export interface LinkWidget extends Widget {
  to: string | undefined;
  isMissing: boolean;
  isShadow: boolean;
  /** Set if the link's text has `##` in it. */
  headingLink?: LinkTarget & { written: string };
  execute(this: LinkWidget): void;
  renderLink(this: LinkWidget, parent: Element, before: Node | null): void;
  handleClickEvent(this: LinkWidget, event: Event): boolean;
}

export const targetIn = (wiki: Wiki, link: string): LinkTarget =>
  resolveLink(link, (title) => wiki.tiddlerExists(title) || wiki.isShadowTiddler(title));

/** Makes `Note##Heading` a link to the note whose address ends in the heading's anchor. */
export function extendLinkWidget(): void {
  const { prototype } = coreWidget<LinkWidget>(tw, 'link');

  wrap(prototype, 'execute', function (next) {
    next.call(this);
    const written = this.to;
    this.headingLink = written?.includes('##') ? { ...targetIn(this.wiki, written), written } : undefined;
    if (!this.headingLink) return;
    const { note } = this.headingLink;
    this.to = note || (this.getVariable('currentTiddler') ?? '');
    this.isMissing = note !== '' && !this.wiki.tiddlerExists(note);
    this.isShadow = this.wiki.isShadowTiddler(note);
  });

  wrap(prototype, 'renderLink', function (next, parent, before) {
    next.call(this, parent, before);
    if (this.headingLink?.heading === undefined) return;
    const [element] = this.domNodes;
    const page = element?.getAttribute('href');
    const fragment = `##${encodeURIComponent(anchorOf(this.headingLink.heading))}`;
    if (page) element?.setAttribute('href', this.headingLink.note === '' ? fragment : page + fragment);
  });

  wrap(prototype, 'handleClickEvent', function (next, event) {
    // The page's listener scrolls to a heading of the same note.
    return this.headingLink?.note === '' ? false : next.call(this, event);
  });

  wrap(prototype, 'refresh', function (next, changes) {
    const mayLeadElsewhere = this.headingLink && readingsOf(this.headingLink.written).some(({ note }) => changes[note]);
    if (!mayLeadElsewhere) return next.call(this, changes);
    this.refreshSelf();
    return true;
  });
}

/** A link to a heading is a link to its note, for `links[]`, `backlinks[]` and the lists of missing notes and orphans. */
export function countHeadingLinks(): void {
  // Also on the instance, where a plugin's method would hide the prototype's.
  for (const owner of [tw.Wiki.prototype, tw.wiki])
    wrap(owner, 'extractLinks', function (next, ...args) {
      const links = next.apply(this, args);
      if (!links.some((link) => link.includes('##'))) return links;
      return [...new Set(links.map((link) => targetIn(this, link).note))].filter((note) => note !== '');
    });
  tw.wiki.addEventListener('change', (changes) => {
    const couldBeMeant = (title: string): boolean =>
      (title.includes('##') || title.endsWith('#')) && !tw.wiki.getTiddler(title)?.fields['draft.of'];
    if (Object.keys(changes).some(couldBeMeant)) forgetParsing(tw.wiki);
  });
}

/** The hook on an element comes before its text is there. This runs `then` once that has been rendered. */
export function afterChildren(widget: Widget, then: () => void): void {
  const undo = replace(widget, 'renderChildren', (parent, before) => {
    undo();
    widget.renderChildren(parent, before);
    then();
  });
}
