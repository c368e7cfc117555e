import { anchorOf } from '../../domain/heading-links.ts';
import { afterChildren } from '../../tiddlywiki/patches/heading-links.ts';
import { ancestorsOf, tw, type Widget } from '../../tiddlywiki/plugin-runtime.ts';

const SWITCH = 'tv-heading-anchors';

/** The anchors given out in one rendered note, its transclusions included. */
class Anchors {
  readonly #holders = new Map<string, HTMLElement>();
  readonly #counts = new Map<string, number>();

  /** A heading that has been rendered again gets back the anchor of the element that it replaces. */
  claim(element: HTMLElement): string {
    const base = anchorOf(element.textContent);
    const numbered = (count: number): string => (count === 1 ? base : `${base}-${count}`);
    const isTaken = (count: number): boolean => {
      const holder = this.#holders.get(numbered(count));
      // Outside a browser there is no getRootNode, and nothing is rendered twice.
      return holder !== undefined && holder.getRootNode?.() === element.getRootNode?.();
    };
    const last = this.#counts.get(base) ?? 1;
    let count = isTaken(1) && isTaken(last) ? last : 1;
    while (isTaken(count)) count++;
    this.#counts.set(base, count);
    this.#holders.set(numbered(count), element);
    return numbered(count);
  }
}

const anchorsByNote = new WeakMap<Widget, Anchors>();

/** Templates write their headings in HTML, and those get no anchor. Markdown's only look like HTML by now. */
function isWritersHeading(widget: Widget): boolean {
  if (widget.parseTreeNode.rule !== 'html') return true;
  for (const { parseTreeNode } of ancestorsOf(widget)) {
    if (parseTreeNode.type === 'transclude') return false;
    if (parseTreeNode.attributes?.class?.value === 'markdown') return true;
  }
  return false;
}

/** Null outside a note, as in the sidebar. */
function anchorsAround(widget: Widget): Anchors | null {
  if (widget.getVariable(SWITCH) === 'no') return null;
  for (const ancestor of ancestorsOf(widget)) {
    // The root of a rendering of its own, such as `<$wikify>` makes. Its headings are not on the page.
    if (ancestor.parseTreeNode.type === 'widget') return null;
    if (!Object.hasOwn(ancestor.variables, 'storyTiddler') && !Object.hasOwn(ancestor.variables, SWITCH)) continue;
    const anchors = anchorsByNote.get(ancestor) ?? new Anchors();
    anchorsByNote.set(ancestor, anchors);
    return anchors;
  }
  return null;
}

/** Anchors are given while rendering, so parse trees stay as in stock and a heading may hold a transclusion. */
export function giveHeadingsIds(): void {
  tw.hooks.addHook('th-dom-rendering-element', (element, widget) => {
    const { tag = '', attributes } = widget.parseTreeNode;
    const anchors = /^h[1-6]$/.test(tag) && !attributes?.id && isWritersHeading(widget) && anchorsAround(widget);
    if (anchors) afterChildren(widget, () => element.setAttribute('id', `#${anchors.claim(element)}`));
    return element;
  });
}
