import type { Name } from './contenders.ts';

export const percentile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1] ?? NaN;

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}

/** Collects samples, by the part of the benchmark, the contender and the measure. Infinity is a limit of time run out. */
export class Results {
  readonly #samples: { part: string; name: Name; measure: string; value: number }[] = [];

  add(part: string, name: Name, values: Record<string, number>): void {
    const entries = Object.entries(values);
    for (const [measure, value] of entries) this.#samples.push({ part, name, measure, value });
    console.error(
      `${part}, ${name}: ${entries.map(([measure, value]) => `${measure} ${+value.toFixed(1)}`).join(', ')}`,
    );
  }

  get parts(): string[] {
    return [...new Set(this.#samples.map(({ part }) => part))];
  }

  /** The median, or NaN if it was not measured. */
  get(part: string, name: Name, measure: string): number {
    const samples = this.#samples.filter((one) => one.part === part && one.name === name && one.measure === measure);
    return median(samples.map(({ value }) => value));
  }
}
