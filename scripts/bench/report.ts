// The results as the Markdown tables of docs/performance.md. What was not measured is left out.
import { ACTIONS } from './actions.ts';
import { CONTENDERS, type Name } from './contenders.ts';
import { megabytes, SHORTEST_TASK_MS, task, time, times, type Format } from './formats.ts';
import type { Results } from './results.ts';
import { LONGEST_TASK_MS, ROWS, type Row } from './targets.ts';
import { isWikiName, labelOf } from './wikis.ts';

const START_MEASURES: [measure: string, heading: string, format: Format][] = [
  ['firstNote', 'First note', time],
  ['ready', 'Ready', time],
  ['memory', 'Memory', megabytes],
  ['peakMemory', 'Peak', megabytes],
  ['processor', 'Processor', time],
  ['firstOpenNote', 'First open: note', time],
  ['firstOpenReady', 'First open: ready', time],
];

const cell = (value: number, format: Format): string =>
  Number.isNaN(value) ? '' : value === Infinity ? 'Gave up' : format(value);

/** A limit that comes from a contender that gave up is not known. */
function verdict(value: number, limit: number): string {
  if (Number.isNaN(value) || !Number.isFinite(limit)) return '';
  return value <= limit ? 'Met' : '**Missed**';
}

/** The first `words` columns name the row. */
function table(headings: string[], words: number, rows: string[][]): string {
  const filled = rows.filter((row) => row.slice(words).some(Boolean));
  const rule = headings.map((_, column) => (column < words ? '---' : '--:'));
  return filled.length === 0 ? '' : [headings, rule, ...filled].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

function targetCells(results: Results, { label, part, measure, format, target }: Row): string[] {
  const figureOf = (name: Name): number => results.get(part, name, measure);
  const [ours, earlier] = [figureOf('rockpool'), figureOf('baseline')];
  if (Number.isNaN(ours) && Number.isNaN(earlier)) return [];
  const limit = target?.limit(figureOf) ?? NaN;
  const shown = Number.isFinite(limit) ? (format === task ? time : format)(limit) : '';
  const goal = [...new Set([target?.words, shown])].filter(Boolean).join(': ');
  // A task too short to be reported counts as the longest that it can have been.
  const most = format === task ? Math.max(ours, SHORTEST_TASK_MS) : ours;
  const gain = Number.isFinite(earlier / most) && earlier / most > 0 ? times(earlier / most) : '';
  return [label, cell(ours, format), cell(earlier, format), gain, goal, verdict(most, limit)];
}

export function report(results: Results, baseline: string): string {
  const names: Record<Name, string> = {
    rockpool: 'Rockpool',
    baseline,
    stock: 'Stock',
    empty: 'Floor: empty file',
    bare: 'Floor: bare window',
  };
  const targets = table(
    ['Measure', 'Rockpool', baseline, 'Gain', 'Target', ''],
    1,
    ROWS.map((row) => targetCells(results, row)),
  );
  const starts = table(
    ['Notes', 'Contender', ...START_MEASURES.map(([, heading]) => heading)],
    2,
    results.parts
      .filter(isWikiName)
      .flatMap((part) =>
        CONTENDERS.map((name) => [
          labelOf(part),
          names[name],
          ...START_MEASURES.map(([measure, , format]) => cell(results.get(part, name, measure), format)),
        ]),
      ),
  );
  const actions = table(
    [
      'Action',
      'Longest task',
      'Until shown',
      `${baseline}: task`,
      `${baseline}: shown`,
      `Task of ${time(LONGEST_TASK_MS)}`,
    ],
    1,
    ACTIONS.map(({ name: action }) => [
      action,
      ...(['rockpool', 'baseline'] as const).flatMap((name) => [
        cell(results.get(action, name, 'longestTask'), task),
        cell(results.get(action, name, 'shown'), time),
      ]),
      verdict(results.get(action, 'rockpool', 'longestTask'), LONGEST_TASK_MS),
    ]),
  );
  const markup = table(
    ['Custom markup', 'Parsed in'],
    1,
    results.parts.map((part) => [part, cell(results.get(part, 'rockpool', 'parse'), time)]),
  );
  return [targets, starts, actions, markup].filter(Boolean).join('\n\n');
}
