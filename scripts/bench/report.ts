// The results as the Markdown tables of docs/performance.md. What was not measured is left out.
import { CONTENDERS, type Name } from './contenders.ts';
import type { Results } from './results.ts';
import { isWikiName, labelOf } from './wikis.ts';

type Format = (value: number) => string;

const number = (value: number, digits = value < 10 ? 1 : 0): string =>
  value.toLocaleString('en', { maximumFractionDigits: digits });
const time: Format = (ms) => (ms < 1000 ? `${number(ms)} ms` : `${(ms / 1000).toFixed(ms < 10_000 ? 2 : 1)} s`);
const megabytes: Format = (value) => `${number(value)} MB`;
const cell = (value: number, format: Format): string => (Number.isNaN(value) ? '' : format(value));

const START_MEASURES: [measure: string, heading: string, format: Format][] = [
  ['firstNote', 'First note', time],
  ['ready', 'Ready', time],
  ['memory', 'Memory', megabytes],
  ['peakMemory', 'Peak', megabytes],
  ['processor', 'Processor', time],
  ['firstOpenNote', 'First open: note', time],
  ['firstOpenReady', 'First open: ready', time],
];

/** The first `words` columns hold words, and the rest figures. Rows with no figure are left out. */
function table(headings: string[], words: number, rows: string[][]): string {
  const filled = rows.filter((row) => row.slice(words).some(Boolean));
  const rule = headings.map((_, column) => (column < words ? '---' : '--:'));
  return filled.length === 0 ? '' : [headings, rule, ...filled].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

export function report(results: Results, baseline: string): string {
  const names: Record<Name, string> = {
    rockpool: 'Rockpool',
    baseline,
    stock: 'Stock',
    empty: 'Floor: empty file',
    bare: 'Floor: bare window',
  };
  return table(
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
}
