/** Runs tasks that share a title one after another, and all others side by side. */
export class TitleQueue {
  readonly #tails = new Map<string, Promise<unknown>>();

  run<T>(titles: string[], task: () => Promise<T>): Promise<T> {
    const result = Promise.all(titles.flatMap((title) => this.#tails.get(title) ?? [])).then(task);
    const tail = result
      .catch(() => undefined)
      .finally(() => {
        for (const title of titles) if (this.#tails.get(title) === tail) this.#tails.delete(title);
      });
    for (const title of titles) this.#tails.set(title, tail);
    return result;
  }

  async idle(): Promise<void> {
    while (this.#tails.size > 0) await Promise.all(this.#tails.values());
  }
}
