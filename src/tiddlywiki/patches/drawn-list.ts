import { finishTurns, takeTurns, type Turn } from '../turns.ts';
import type { WikiChanges } from '../types.ts';
import { isStillDrawn, LateAnswer, type DrawnWidget } from './late-answers.ts';

interface Child extends DrawnWidget {
  render(parent: Element, before: Node | null): void;
  removeChildDomNodes(): void;
}

export interface ListWidget extends Child {
  children: Child[];
  parentDomNode: Element;
  /** The titles that are drawn. */
  list: string[];
  counterName?: string;
  join?: unknown[] | null;
  execute: (this: ListWidget, ...args: unknown[]) => void;
  getTiddlerList: (this: ListWidget) => string[];
  getEmptyMessage: (this: ListWidget) => object[];
  makeItemTemplate: (this: ListWidget, title: string, index: number) => { isLast: boolean };
  handleListChanges: (this: ListWidget, changes: WikiChanges) => boolean;
  renderChildren: (this: ListWidget, parent: Element, before: Node | null) => void;
  invokeActions: (this: ListWidget, ...args: unknown[]) => boolean;
  destroy: (this: ListWidget, ...args: unknown[]) => void;
  makeChildWidget(node: object): Child;
  findNextSiblingDomNode(): Node | null;
  insertListItem(index: number, title: string): void;
  removeListItem(index: number): void;
}

/** What stands at the end of a list that is not all there. */
export interface Sign {
  node: Element;
  showProgress(share: number): void;
  showCut(drawn: number, total: number): void;
  /** It has left the page. */
  end(): void;
}

/** Makes the sign for a list in `parent`. It calls `more` when it comes near the screen. */
export type MakeSign = (parent: Element, wants: { more(): void; all(): void }) => Sign;

/** Up to this length, a list whose answer is at hand is drawn in one go. */
const LONG_LIST = 250;
/** Most of a screenful. An item such as a tag pill takes over a millisecond. */
const FIRST_ITEMS = 25;
/** This many are drawn without being asked for. Each one adds to every refresh of the page. */
const UNASKED_ITEMS = 500;
const MORE_ITEMS = 200;

/** The lists that are drawn in part. */
const cutLists = new Set<DrawnList>();
/** How far the long lists that went in this task had been drawn. One that comes straight back keeps its length. */
const justGone = new Map<string, number>();

/** One rendering of a list widget on screen: which of its items are drawn, and the drawing of more. */
export class DrawnList {
  isRefreshing = false;
  readonly #widget: ListWidget;
  readonly #makeSign: MakeSign;
  readonly #answer: LateAnswer<string[]>;
  /** Missing until the first answer. */
  #titles?: string[];
  #wanted = UNASKED_ITEMS;
  /** What the widget is to be given in place of a new answer. */
  #supplied?: { titles: string[]; room: number };
  #sign?: Sign & { child: Child };
  #share?: number;

  constructor(widget: ListWidget, runFilter: () => string[], makeSign: MakeSign) {
    this.#widget = widget;
    this.#makeSign = makeSign;
    this.#answer = new LateAnswer(widget, {
      runFilter,
      isLong: (titles) => titles.length > LONG_LIST,
      progressed: (share) => {
        this.#share = share;
        this.#updateSign();
      },
      // The message for an empty list would be a claim that nothing will be found.
      foresaw: (titles) => titles.length > 0 && this.#show(titles, this.#share ?? 0),
      answered: (titles) => this.#show(titles),
    });
  }

  get hasAnswer(): boolean {
    return this.#titles !== undefined;
  }

  get isCut(): boolean {
    return this.#widget.list.length < (this.#titles?.length ?? 0);
  }

  get isGrowing(): boolean {
    return this.isCut && this.#widget.list.length < this.#wanted && isStillDrawn(this.#widget);
  }

  /** The titles that the widget is to draw now. */
  titlesToDraw(): string[] {
    const titles = this.#supplied?.titles ?? this.#answer.ask(this.hasAnswer);
    if (!titles) return this.hasAnswer ? this.#widget.list : [];
    const room = this.#supplied?.room ?? (titles.length <= LONG_LIST ? titles.length : this.#roomFor(titles));
    this.#titles = titles;
    return room < titles.length ? titles.slice(0, room) : titles;
  }

  /** Has stock bring the items up to date. It takes every child for an item, so the sign steps aside. */
  refresh(update: () => boolean): boolean {
    const widget = this.#widget;
    if (!this.hasAnswer) {
      this.#answer.askLater();
      return false;
    }
    const wasCut = this.isCut;
    const oldEnd = widget.list.at(-1);
    if (this.#sign) widget.children.pop();
    this.isRefreshing = true;
    try {
      const hasChanged = update();
      const hasEnd = widget.counterName || widget.join?.length;
      if (hasEnd && wasCut !== this.isCut) this.#redraw(oldEnd, widget.list.at(-1));
      return hasChanged;
    } finally {
      this.isRefreshing = false;
      if (this.#sign) widget.children.push(this.#sign.child);
      this.settle(() => widget.findNextSiblingDomNode());
    }
  }

  /** After the items have been drawn: puts the sign in its place or takes it away, and goes on drawing. */
  settle(nodeAfter: () => Node | null): void {
    const widget = this.#widget;
    if (this.isCut) {
      cutLists.add(this);
      if (widget.list.length < this.#wanted) takeTurns(this.#grow);
    } else cutLists.delete(this);
    if (this.hasAnswer && !this.isCut && this.#share === undefined) return this.#removeSign();
    const { node } = (this.#sign ??= this.#addSign());
    const after = nodeAfter();
    if (!node.parentNode || node.nextSibling !== after) widget.parentDomNode.insertBefore(node, after);
    this.#updateSign();
  }

  drawUpTo(count: number): void {
    this.#wanted = Math.max(this.#wanted, count);
    takeTurns(this.#grow);
  }

  /** Draws it all before it returns. */
  complete(): void {
    this.#answer.hurry();
    if (!this.isCut) return;
    this.#wanted = Infinity;
    this.#append(() => false);
  }

  /** Returns the way back to its present length. */
  mark(): () => void {
    const [wanted, drawn] = [this.#wanted, this.#widget.list.length];
    return () => {
      this.#wanted = wanted;
      if (this.#titles && isStillDrawn(this.#widget)) this.#supply(this.#titles, drawn);
    };
  }

  /** Its items are about to leave the page. */
  end(): void {
    if (this.#titles && this.#titles.length > LONG_LIST) {
      if (justGone.size === 0) setTimeout(() => justGone.clear());
      justGone.set(this.#nameFor(this.#titles), this.#widget.list.length);
    }
    this.#answer.cancel();
    this.#wanted = 0;
    this.#removeSign();
    cutLists.delete(this);
  }

  #nameFor(titles: string[]): string {
    return JSON.stringify([this.#widget.getAttribute('filter'), titles[0]]);
  }

  /** A list gets no shorter, which would move the page, and one that is whole stays so as it gains a few. */
  #roomFor(titles: string[]): number {
    if (!this.hasAnswer) return Math.max(FIRST_ITEMS, justGone.get(this.#nameFor(titles)) ?? 0);
    return Math.max(FIRST_ITEMS, this.#widget.list.length + (this.isCut ? 0 : FIRST_ITEMS));
  }

  #show(titles: string[], share?: number): void {
    const widget = this.#widget;
    this.#share = share;
    if (this.hasAnswer) return this.#supply(titles, this.#roomFor(titles));
    this.#titles = titles;
    for (const node of titles.length === 0 ? widget.getEmptyMessage() : []) this.#draw(node);
    this.#append(() => widget.list.length >= FIRST_ITEMS);
  }

  #supply(titles: string[], room: number): void {
    this.#supplied = { titles, room };
    try {
      this.#widget.handleListChanges({});
    } finally {
      this.#supplied = undefined;
    }
  }

  readonly #grow: Turn = (isTimeUp) => {
    if (this.isGrowing) this.#append(isTimeUp);
    return this.isGrowing;
  };

  /** Unlike stock's insertions, these are not animated: the items were in the list all along. */
  #append(isEnough: () => boolean): void {
    const widget = this.#widget;
    const titles = this.#titles ?? [];
    while (widget.list.length < Math.min(titles.length, this.#wanted)) {
      const index = widget.list.length;
      widget.list.push(titles[index] as string);
      this.#draw(widget.makeItemTemplate(titles[index] as string, index));
      if (isEnough()) break;
    }
    this.settle(() => widget.findNextSiblingDomNode());
  }

  #draw(node: object): void {
    const widget = this.#widget;
    const child = widget.makeChildWidget(node);
    widget.children.splice(-1, 0, child);
    child.render(widget.parentDomNode, this.#sign?.node ?? null);
  }

  /** An item knows from its making whether it is the last. */
  #redraw(...titles: (string | undefined)[]): void {
    const widget = this.#widget;
    widget.list.forEach((title, index) => {
      if (!titles.includes(title)) return;
      widget.removeListItem(index);
      widget.insertListItem(index, title);
    });
  }

  /** It is a child of the list, so that the widgets around find their places by it. */
  #addSign(): Sign & { child: Child } {
    const widget = this.#widget;
    const sign = this.#makeSign(widget.parentDomNode, {
      more: () => this.drawUpTo(widget.list.length + MORE_ITEMS),
      all: () => this.drawUpTo(Infinity),
    });
    const child = widget.makeChildWidget({ type: 'widget' });
    child.parentDomNode = widget.parentDomNode;
    child.domNodes.push(sign.node);
    widget.children.push(child);
    return { ...sign, child };
  }

  #updateSign(): void {
    if (!this.#sign) this.settle(() => this.#widget.findNextSiblingDomNode());
    else if (this.#titles && this.#share === undefined)
      this.#sign.showCut(this.#widget.list.length, this.#titles.length);
    else this.#sign.showProgress(this.#share ?? 0);
  }

  #removeSign(): void {
    const sign = this.#sign;
    if (!sign) return;
    this.#sign = undefined;
    const { children } = this.#widget;
    if (children.at(-1) === sign.child) children.pop();
    sign.node.remove();
    sign.end();
  }
}

/** Draws each list on screen up to that many items, a slice at a time. */
export function drawListsUpTo(count: number): Promise<void> {
  if (cutLists.size === 0) return Promise.resolve();
  return new Promise((resolve) =>
    takeTurns(() => {
      for (const list of cutLists) list.drawUpTo(count);
      const isGrowing = [...cutLists].some((list) => list.isGrowing);
      if (!isGrowing) resolve();
      return isGrowing;
    }),
  );
}

/** Draws every list on screen whole, and every count, before it returns. Returns the undoing. */
export function drawListsWhole(): () => void {
  const undoings = new Map<DrawnList, () => void>();
  for (let known = -1; known < undoings.size;) {
    known = undoings.size;
    finishTurns();
    for (const list of [...cutLists].filter((one) => !undoings.has(one))) {
      undoings.set(list, list.mark());
      list.drawUpTo(Infinity);
    }
  }
  return () => undoings.forEach((undo) => undo());
}
