export type Column = 'rockpool' | 'stock' | 'lazy';

export const percentile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1] ?? NaN;

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}

const show = (value: number): string =>
  Number.isNaN(value) ? '' : value.toLocaleString('en', { maximumFractionDigits: value < 10 ? 1 : 0 });

/** Collects samples, and prints their medians as a Markdown table. */
export class Results {
  readonly #rows = new Map<string, Record<Column, number[]>>();

  add(measure: string, column: Column, ...values: number[]): void {
    const row = this.#rows.get(measure) ?? { rockpool: [], stock: [], lazy: [] };
    row[column].push(...values);
    this.#rows.set(measure, row);
    console.error(`${measure}, ${column}: ${show(median(values))}`);
  }

  toString(): string {
    const lines = [...this.#rows].map(([measure, row]) => {
      const [rockpool, stock, lazy] = [row.rockpool, row.stock, row.lazy].map(median) as [number, number, number];
      const ratio = Number.isNaN(stock) ? '' : `${show(stock / rockpool)}×`;
      return `| ${[measure, show(rockpool), show(stock), show(lazy), ratio].join(' | ')} |`;
    });
    return [
      '| Measure | Rockpool | Stock | Stock, lazy | Stock ÷ Rockpool |',
      '| --- | --: | --: | --: | --: |',
      ...lines,
    ].join('\n');
  }
}
