// Lines of a template that are there to be filled in: tasks, `Mood:` and the rows of a table.

const TASK_BOX = /\[[ xX]\]/;
const LABEL = /^[^:：\n]{1,40}(?:[:：](?:\*\*|'')?(?=\s|$)|：)/;

/** What is left of a line when all that can be filled in is taken away. Undefined for a line that has no label. */
export const labelOf = (line: string): string | undefined => (/^\|[^|]+\|/.exec(line) ?? LABEL.exec(line))?.[0];

export const unticked = (line: string): string => line.replace(TASK_BOX, '[ ]');

/** The one that says more, if the other is only a start of it. */
function fuller(a: string, b: string): string | undefined {
  const isEmptier = (one: string, other: string): boolean =>
    one.trim() === other.trim() || one.trim() === '' || one.trimEnd() === labelOf(other);
  return isEmptier(b, a) ? a : isEmptier(a, b) ? b : undefined;
}

/** One line with what either side has filled in or ticked. Undefined if both have filled in the same blank. */
export function filledIn(a: string, b: string): string | undefined {
  if (unticked(a) === unticked(b)) return a === unticked(a) ? b : a;
  if (!a.startsWith('|')) return fuller(a, b);
  const [cells, others] = [a.split('|'), b.split('|')];
  const filled = cells.map((cell, index) => fuller(cell, others[index] ?? ''));
  return cells.length === others.length && !filled.includes(undefined) ? filled.join('|') : undefined;
}
