const RELOADS = { most: 3, withinMs: 60_000 };

/** Decides when loading a crashed page again has stopped helping. */
export class CrashCount {
  #times: number[] = [];

  /** Records a crash, and gives whether the page should be loaded again. */
  add(): boolean {
    const now = Date.now();
    this.#times = [...this.#times.filter((at) => at > now - RELOADS.withinMs), now];
    return this.#times.length <= RELOADS.most;
  }
}
