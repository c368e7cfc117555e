// Work that goes through every note, and that a widget on screen may wait for. Anyone else has it done on the spot.

/** Goes on from where it stopped until it is told that time is up. Returns the share that is done: 1 at the end. */
export type Work = (isTimeUp: () => boolean) => number;

export interface Attempt<T> {
  /** Missing if there is work left. */
  value?: T;
  workLeft?: Work;
  /** Whether the filter has a step that may need such work, even if none was left. */
  needsWork: boolean;
}

const STOPPED = new Error('This filter is run again once its work is done.');

let current: (Attempt<unknown> & { widget: object; isTimeUp: () => boolean }) | undefined;

export const neverTimeUp = (): boolean => false;

function during<T>(attempting: typeof current, run: () => T): T {
  const outer = current;
  current = attempting;
  try {
    return run();
  } finally {
    current = outer;
  }
}

/**
 * For a filter operator, which names the widget that it was given. If that widget is making an attempt and time runs
 * out, this throws, so that no part of the filter ever sees half an answer.
 */
export function finish(work: Work, widget: object | undefined): void {
  // Functions and runs such as `:filter` pass on a stand-in for the widget, which has no parse tree.
  const waiting = widget && (widget === current?.widget || !('parseTreeNode' in widget)) ? current : undefined;
  const share = during(undefined, () => work(waiting?.isTimeUp ?? neverTimeUp));
  if (!waiting) return;
  waiting.needsWork = true;
  if (share === 1) return;
  waiting.workLeft = work;
  throw STOPPED;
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
    if (!state.workLeft) return { value, needsWork: state.needsWork };
  } catch (error) {
    if (!state.workLeft) throw error;
  }
  // TiddlyWiki counts a filter as running until it returns.
  wiki.filterRecursionCount = depth;
  return { workLeft: state.workLeft, needsWork: true };
}
