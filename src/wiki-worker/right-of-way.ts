/** A view's start takes less than this for each note, unless the view has gone. */
const MS_PER_NOTE = 0.05;

/** Lets a view that is starting have the processor: the worker's own start can wait, unless someone needs it. */
export class RightOfWay {
  readonly #ended = Promise.withResolvers<void>();
  #isClaimed = false;

  /** A view has asked for the wiki. */
  claim(): void {
    this.#isClaimed = true;
  }

  /** The view has started, or something else needs the worker now. */
  end(): void {
    this.#ended.resolve();
  }

  async wait(notes: number): Promise<void> {
    if (!this.#isClaimed) return;
    const timer = setTimeout(() => this.end(), notes * MS_PER_NOTE);
    await this.#ended.promise;
    clearTimeout(timer);
  }
}
