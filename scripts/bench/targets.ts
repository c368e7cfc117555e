// The targets, each as the highest figure that meets it.
import { SAVE_WITH_RECENT, TYPE_IN_SEARCH } from './actions.ts';
import type { Name } from './contenders.ts';
import { megabytes, percent, task, time, type Format } from './formats.ts';
import { RECENT_FILTER } from './in-use.ts';

/** Gives a contender's figure for the same measure. */
type Other = (name: Name) => number;

export interface Target {
  words: string;
  limit(other: Other): number;
}

export interface Row {
  label: string;
  part: string;
  measure: string;
  format: Format;
  target?: Target;
}

export const LONGEST_TASK_MS = 100;
/** The size that the targets for a large wiki are set for. */
export const LARGE_WIKI = '100000';

const better = (factor: number, word: string): Target => ({
  words: `${factor}× ${word}`,
  limit: (other) => other('baseline') / factor,
});
const noWorse = (word: string): Target => ({ words: `No ${word}`, limit: (other) => other('baseline') });
const atMost = (limit: number, format: Format): Target => ({ words: format(limit), limit: () => limit });
const aboveFloor = (floor: Name, words: string): Target => ({
  words: `${words} + 0.5 s`,
  limit: (other) => other(floor) + 500,
});
const row = (label: string, part: string, measure: string, format: Format, target?: Target): Row => ({
  label,
  part,
  measure,
  format,
  target,
});

export const ROWS: Row[] = [
  row('Ready, 1,000', '1000', 'ready', time, better(1.6, 'sooner')),
  row('Ready, 1,000', '1000', 'ready', time, aboveFloor('empty', 'Empty file')),
  row('Ready, tw5.com', 'tw5.com', 'ready', time, better(1.6, 'sooner')),
  row('Ready, tw5.com', 'tw5.com', 'ready', time, aboveFloor('empty', 'Empty file')),
  row('Ready, 100,000', LARGE_WIKI, 'ready', time, better(2.5, 'sooner')),
  row('First note, 100,000', LARGE_WIKI, 'firstNote', time, noWorse('later')),
  row('First note, 100,000', LARGE_WIKI, 'firstNote', time, aboveFloor('bare', 'Bare window')),
  row('Memory, 100,000', LARGE_WIKI, 'memory', megabytes, better(1.5, 'less')),
  row('Memory, 1,000', '1000', 'memory', megabytes, noWorse('more')),
  row('Processor time until idle, 100,000 in git', `${LARGE_WIKI}-git`, 'processor', time, atMost(10_000, time)),
  row('First open, 1,000', '1000', 'firstOpenReady', time, noWorse('later')),
  row('First open, tw5.com', 'tw5.com', 'firstOpenReady', time, noWorse('later')),
  row('First open, 100,000', LARGE_WIKI, 'firstOpenReady', time, noWorse('later')),
  row('Longest task of a save with Recent open', SAVE_WITH_RECENT, 'longestTask', task, better(20, 'faster')),
  row(`\`${RECENT_FILTER}\` after an edit`, 'in-use', 'recentFilter', time, better(20, 'faster')),
  row('The `search` operator', 'in-use', 'searchOperator', time, noWorse('slower')),
  row('Longest task of typing in the search box', TYPE_IN_SEARCH, 'longestTask', task, atMost(LONGEST_TASK_MS, time)),
  row('Search in the palette, 95th percentile', 'in-use', 'palette', time),
  row('First backlinks query in the worker', 'in-use', 'backlinks', time),
  row('Outside edit to screen', 'in-use', 'outsideEdit', time, atMost(150, time)),
  row('Save to acknowledgement', 'in-use', 'save', time, atMost(50, time)),
  row('Share of a core with three wikis idle, main process', 'idle', 'main', percent, atMost(1, percent)),
  row('The same, all processes', 'idle', 'all', percent),
  row('Publishing tw5.com', 'publish', 'publish', time, {
    words: 'Stock’s `--render`',
    limit: (other) => other('stock'),
  }),
];
