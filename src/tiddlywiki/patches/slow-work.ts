// Work that goes through every note, and that a widget on screen may wait for. Anyone else has it done on the spot.

/** Goes on from where it stopped until it is told that time is up. Returns the share that is done: 1 at the end. */
export type Work = (isTimeUp: () => boolean) => number;

export interface Attempt<T> {
  /** With work left, it is missing, or is only what is known so far. */
  value?: T;
  workLeft?: Work;
  /** Whether the filter has a step that may need such work, even if none was left. */
  needsWork: boolean;
}

const STOPPED = new Error('This filter is run again once its work is done.');

let current: (Attempt<unknown> & { widget: object; isTimeUp: () => boolean; isStopped?: true }) | undefined;

const neverTimeUp = (): boolean => false;

function during<T>(attempting: typeof current, run: () => T): T {
  const outer = current;
  current = attempting;
  try {
    return run();
  } finally {
    current = outer;
  }
}

/** Runs code that must be neither stopped nor given part of an answer. */
export const atOnce = <T>(run: () => T): T => during(undefined, run);

/** Functions and runs such as `:filter` pass on a stand-in for the widget, which has no parse tree. */
const attemptOf = (widget: object | undefined): typeof current =>
  widget && (widget === current?.widget || !('parseTreeNode' in widget)) ? current : undefined;

/**
 * For a filter operator, which names the widget that it was given. If that widget is making an attempt and time runs
 * out, this throws, and the filter is run again later.
 */
export function finish(work: Work, widget: object | undefined): void {
  const waiting = attemptOf(widget);
  const share = atOnce(() => work(waiting?.isTimeUp ?? neverTimeUp));
  if (!waiting) return;
  waiting.needsWork = true;
  if (share === 1) return;
  waiting.workLeft = work;
  waiting.isStopped = true;
  throw STOPPED;
}

/**
 * For an operator that has part of its answer. Says whether the work was put off, in which case the operator goes on
 * with that part, and the widget will know it for a part.
 */
export function finishLater(work: Work, widget: object | undefined): boolean {
  const waiting = attemptOf(widget);
  if (!waiting || atOnce(() => work(waiting.isTimeUp)) === 1) return false;
  waiting.workLeft = work;
  return (waiting.needsWork = true);
}

/** Runs a widget's filter, unless that needs more work than there is time for. */
export function attempt<T>(
  widget: { wiki: { filterRecursionCount?: number } },
  isTimeUp: () => boolean,
  runFilter: () => T,
): Attempt<T> {
  const state: NonNullable<typeof current> = { widget, isTimeUp, needsWork: false };
  const { wiki } = widget;
  const depth = wiki.filterRecursionCount;
  try {
    const value = during(state, runFilter);
    if (!state.isStopped) return { value, workLeft: state.workLeft, needsWork: state.needsWork };
  } catch (error) {
    if (!state.isStopped) throw error;
  }
  // TiddlyWiki counts a filter as running until it returns.
  wiki.filterRecursionCount = depth;
  return { workLeft: state.workLeft, needsWork: true };
}
