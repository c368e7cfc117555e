import { afterModules, areStock, coreWidget } from '../core-modules.ts';
import type { TiddlyWiki } from '../types.ts';
import { DrawnList, type ListWidget, type MakeSign } from './drawn-list.ts';
import { answerPluginsAtOnce, isOnScreen, letCountsWait } from './late-answers.ts';
import { wrap } from './patch.ts';

/** A plugin that changes one of these may count on a child for every item. */
const RELIED_ON = [
  'render',
  'execute',
  'refresh',
  'getTiddlerList',
  'handleListChanges',
  'insertListItem',
  'removeListItem',
];

const methodsOf = (owner: object): unknown[] => RELIED_ON.map((name): unknown => Reflect.get(owner, name));

function patchLists($tw: TiddlyWiki, makeSign: MakeSign): void {
  const { prototype } = coreWidget<ListWidget>($tw, 'list');
  if (!areStock($tw, 'widgets/list', ...methodsOf(prototype))) return;
  const { getTiddlerList } = prototype;
  const drawn = new WeakMap<ListWidget, DrawnList>();
  const end = (widget: ListWidget): void => {
    drawn.get(widget)?.end();
    drawn.delete(widget);
  };

  wrap(prototype, 'execute', function (next, ...args) {
    end(this);
    // A story must have every note that it may be asked to scroll to.
    if (isOnScreen(this) && !this.getAttribute('history') && isPlain(this))
      drawn.set(this, new DrawnList(this, () => getTiddlerList.call(this), makeSign));
    next.apply(this, args);
  });
  wrap(prototype, 'getTiddlerList', function (next) {
    return drawn.get(this)?.titlesToDraw() ?? next.call(this);
  });
  wrap(prototype, 'getEmptyMessage', function (next) {
    return drawn.get(this)?.hasAnswer === false ? [] : next.call(this);
  });
  wrap(prototype, 'makeItemTemplate', function (next, title, index) {
    const item = next.call(this, title, index);
    if (item.isLast && drawn.get(this)?.isCut) item.isLast = false;
    return item;
  });
  wrap(prototype, 'renderChildren', function (next, parent, before) {
    next.call(this, parent, before);
    const list = drawn.get(this);
    if (list && !list.isRefreshing) list.settle(() => before);
  });
  wrap(prototype, 'handleListChanges', function (next, changes) {
    return drawn.get(this)?.refresh(() => next.call(this, changes)) ?? next.call(this, changes);
  });
  // A button runs the action widgets among its children, and must find them all.
  wrap(prototype, 'invokeActions', function (next, ...args) {
    drawn.get(this)?.complete();
    return next.apply(this, args);
  });
  wrap(prototype, 'destroy', function (next, ...args) {
    // Stock also calls this in a refresh, to remove the message of an empty list.
    if (!drawn.get(this)?.isRefreshing) end(this);
    next.apply(this, args);
  });

  const ours = methodsOf(prototype);
  function isPlain(widget: ListWidget): boolean {
    return Object.getPrototypeOf(widget) === prototype && methodsOf(widget).every((method, at) => method === ours[at]);
  }
}

/**
 * Has a TiddlyWiki that has not started yet draw a long list on screen as far as it is looked at, and lets a list or a
 * count on screen wait for a search or for links. Filters, and what is rendered anywhere else, are whole and at once.
 */
export function drawListsGradually($tw: TiddlyWiki, makeSign: MakeSign): void {
  afterModules($tw, 'gradual-lists', () => {
    patchLists($tw, makeSign);
    letCountsWait($tw);
    answerPluginsAtOnce($tw);
  });
}
