// Times the merge of large notes that both sides have edited near both ends: node scripts/bench-merge.ts
import assert from 'node:assert/strict';
import { hash } from 'node:crypto';
import { mergeNotes } from '../src/domain/merge-notes.ts';

const LINES = 130_000;
const RUNS = 5;
const sentence = (index: number): string => `Line ${hash('sha256', String(index)).replace(/.{7}/g, '$& ')}.`;

interface Shape {
  type: string;
  lineAt: (index: number, mark: string) => string;
  join: (lines: string[]) => string;
}

const byLine = (lines: string[]): string => lines.join('\n');
const prose: Shape = { type: 'text/markdown', lineAt: (index, mark) => sentence(index) + mark, join: byLine };
const SHAPES: Record<string, Shape> = {
  prose,
  'one paragraph': { ...prose, join: (lines) => lines.join(' ') },
  'equal lines': { ...prose, lineAt: (_index, mark) => `Same.${mark}` },
  code: { ...prose, type: 'text/css' },
  JSON: {
    type: 'application/json',
    lineAt: (index, mark) => `"k${index}": "${sentence(index)}${mark}"`,
    join: (lines) => `{\n${lines.join(',\n')}\n}`,
  },
};

for (const [name, { type, lineAt, join }] of Object.entries(SHAPES)) {
  const note = (edited: number[]): { title: string; type: string; text: string } => {
    const lines = Array.from({ length: LINES }, (_item, index) =>
      lineAt(index, edited.includes(index) ? ' More.' : ''),
    );
    return { title: 'Large', type, text: join(lines) };
  };
  const [mine, theirs] = [
    [2, 5000, LINES - 3],
    [9, 70_000, LINES - 9],
  ];
  const [base, ours, others, both] = [note([]), note(mine), note(theirs), note([...mine, ...theirs])];
  const times = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    const { merged } = mergeNotes(base, ours, others);
    const time = performance.now() - start;
    assert.ok(merged?.text === both.text, `The merge of ${name} is wrong.`);
    return time;
  }).sort((a, b) => a - b);
  console.log(`${name}: ${(base.text.length / 1e6).toFixed(1)} MB in ${Math.round(times[RUNS >> 1] ?? 0)} ms`);
}
