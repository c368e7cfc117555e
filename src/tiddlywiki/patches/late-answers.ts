import { areStock, coreWidget } from '../core-modules.ts';
import { sliceOfThisTask, takeTurns, type Turn } from '../turns.ts';
import type { TiddlyWiki, Wiki } from '../types.ts';
import { isWikis } from './guard-modules.ts';
import { wrap } from './patch.ts';
import { atOnce, attempt, type Work } from './slow-work.ts';

export interface DrawnWidget {
  wiki: Wiki;
  parentWidget?: DrawnWidget;
  children: DrawnWidget[];
  /** TiddlyWiki's stand-in for the DOM has no `isConnected`. */
  parentDomNode?: Element;
  domNodes: Node[];
  getAttribute(name: string): string | undefined;
  findFirstDomNode(): Node | null;
}

interface Asker<T> {
  runFilter(): T;
  isLong?(answer: T): boolean;
  progressed?(share: number): void;
  /** What is known so far. */
  foresaw?(part: T): void;
  answered(answer: T): void;
}

/** A few filters of this length in one refresh would be felt. */
const SLOW_MS = 8;
/** A filter that still finds new work after this many waits would never end that way. */
const MOST_WAITS = 32;
const MOST_SLOW_FILTERS = 500;
/** What these hold is read as soon as it is drawn, or is not for the eye. */
const READ_AT_ONCE = new Set(['select', 'optgroup', 'option', 'datalist', 'textarea', 'style', 'title', 'template']);
const XHTML = 'http://www.w3.org/1999/xhtml';

/** The filters that were slow when they last ran, and had work to do or a long answer. */
const slowFilters = new Map<string, 'work' | 'long'>();

/** Whether the widget draws into a page for someone to look at. Actions and exports draw into nodes of their own. */
export const isOnScreen = ({ parentDomNode: parent }: DrawnWidget): boolean =>
  parent?.isConnected === true && parent.namespaceURI === XHTML && !READ_AT_ONCE.has(parent.localName);

export const isStillDrawn = (widget: DrawnWidget): boolean =>
  (widget.findFirstDomNode() ?? widget.parentDomNode)?.isConnected === true &&
  widget.parentWidget?.children.includes(widget) === true;

/** The answer to the filter of a widget on screen, which comes in a later task if it would hold up this one. */
export class LateAnswer<T> {
  readonly #widget: DrawnWidget;
  readonly #asker: Asker<T>;
  #isAwaited = false;
  #work?: Work;
  #part?: T;
  #waits = 0;

  constructor(widget: DrawnWidget, asker: Asker<T>) {
    this.#widget = widget;
    this.#asker = asker;
  }

  /** The answer, or nothing if it will come later. With an earlier answer to show, a long one can wait too. */
  ask(hasEarlier: boolean): T | undefined {
    const slowness = slowFilters.get(this.#filter);
    const mustWait = this.#isAwaited || slowness === 'work' || (slowness === 'long' && hasEarlier);
    const answer = mustWait ? undefined : this.#attempt(() => sliceOfThisTask()());
    if (answer === undefined) this.askLater(mustWait ? undefined : this.#work);
    return answer;
  }

  /** Work that was found earlier is dropped, since the filter may ask for something else by now. */
  askLater(work?: Work): void {
    this.#isAwaited = true;
    this.#work = work;
    this.#waits = 0;
    takeTurns(this.#turn);
  }

  /** Has an awaited answer come now, however long that takes. */
  hurry(): void {
    if (this.#isAwaited) this.#deliver(this.#asker.runFilter());
  }

  cancel(): void {
    this.#isAwaited = false;
  }

  get #filter(): string {
    return this.#widget.getAttribute('filter') ?? '';
  }

  #attempt(isTimeUp: () => boolean): T | undefined {
    const start = performance.now();
    const { value, workLeft, needsWork } = attempt(this.#widget, isTimeUp, () => this.#asker.runFilter());
    const isLong = value !== undefined && this.#asker.isLong?.(value);
    this.#work = workLeft;
    this.#part = workLeft && value;
    if (slowFilters.size > MOST_SLOW_FILTERS) slowFilters.clear();
    if (performance.now() - start < SLOW_MS || !(needsWork || isLong)) slowFilters.delete(this.#filter);
    else slowFilters.set(this.#filter, needsWork ? 'work' : 'long');
    return workLeft ? undefined : value;
  }

  #deliver(answer: T): void {
    this.#isAwaited = false;
    this.#work = undefined;
    this.#asker.answered(answer);
  }

  readonly #turn: Turn = (isTimeUp) => {
    if (!this.#isAwaited || !isStillDrawn(this.#widget)) return (this.#isAwaited = false);
    if (this.#work) {
      if (this.#part !== undefined) this.#asker.foresaw?.(this.#part);
      this.#part = undefined;
      const share = this.#work(isTimeUp);
      if (share === 1) this.#work = undefined;
      this.#asker.progressed?.(share);
      return true;
    }
    const answer = ++this.#waits > MOST_WAITS ? this.#asker.runFilter() : this.#attempt(isTimeUp);
    if (answer !== undefined) this.#deliver(answer);
    return answer === undefined;
  };
}

type Methods = Record<string, (this: unknown, ...args: unknown[]) => unknown>;

/** A plugin's operator or macro may keep what a filter of its own gives, or catch what it throws. Those never wait. */
export function answerPluginsAtOnce($tw: TiddlyWiki): void {
  const exportsOf = (type: string): Methods[] =>
    Object.keys($tw.modules.types[type] ?? {})
      .filter((title) => isWikis($tw, title))
      .map((title) => Object($tw.modules.titles[title]?.exports) as Methods);
  const shield = (owner: Methods, name: string): void => {
    if (typeof owner[name] !== 'function') return;
    wrap(owner, name, function (next, ...args) {
      return atOnce(() => next.apply(this, args));
    });
  };
  const operators = $tw.wiki.getFilterOperators() as unknown as Methods;
  for (const name of exportsOf('filteroperator').flatMap(Object.keys)) shield(operators, name);
  for (const macro of exportsOf('macro')) shield(macro, 'run');
}

interface CountWidget extends DrawnWidget {
  currentCount?: number | string;
  execute: (this: CountWidget) => void;
}

/** Lets a count on screen, such as that of a search's matches, wait for its answer. */
export function letCountsWait($tw: TiddlyWiki): void {
  const { prototype } = coreWidget<CountWidget>($tw, 'count');
  const { execute } = prototype;
  if (!areStock($tw, 'widgets/count', execute)) return;
  const answers = new WeakMap<CountWidget, LateAnswer<number | string>>();
  const answerFor = (widget: CountWidget): LateAnswer<number | string> =>
    new LateAnswer(widget, {
      runFilter: () => {
        execute.call(widget);
        return widget.currentCount ?? 0;
      },
      answered: (count) => {
        const [text] = widget.domNodes;
        if (text && text.nodeValue !== String(count)) text.nodeValue = String(count);
      },
    });

  wrap(prototype, 'execute', function (next) {
    if (next !== execute || Object.getPrototypeOf(this) !== prototype || !isOnScreen(this)) return next.call(this);
    const answer = answers.get(this) ?? answerFor(this);
    answers.set(this, answer);
    this.currentCount = answer.ask(this.currentCount !== undefined) ?? this.currentCount ?? '…';
  });
}
