import { COLOURS, type Scheme } from '../domain/colours.ts';

/** A line of text at the foot of the view, for what is going on before or beside TiddlyWiki. */
export class Notice {
  readonly #element = document.createElement('div');
  readonly #text = new Text();
  readonly #bar = document.createElement('progress');

  constructor() {
    this.#element.id = 'rockpool-notice';
    this.#element.role = 'status';
  }

  paint(scheme: Scheme): void {
    const { raised, line, text, accent } = COLOURS[scheme];
    this.#element.style.cssText = `position: fixed; z-index: 10000; bottom: 16px; left: 50%; translate: -50%;
      max-width: 80%; padding: 6px 14px; border: 1px solid ${line}; border-radius: 16px;
      background: ${raised}; color: ${text}; font: 13px/1.5 system-ui, sans-serif`;
    this.#bar.style.cssText = `width: 120px; margin-left: 10px; vertical-align: middle; accent-color: ${accent}`;
  }

  /** Null takes it away. `done` is the part of some long work that is, from 0 to 1. */
  show(text: string | null, done?: number): void {
    if (text === null) return this.#element.remove();
    // A screen reader would say it again with each step.
    if (this.#text.data !== text) this.#text.data = this.#bar.ariaLabel = text;
    if (!this.#text.parentNode) this.#element.append(this.#text);
    if (done === undefined) this.#bar.remove();
    else this.#element.append(Object.assign(this.#bar, { value: done }));
    if (!this.#element.isConnected) document.body.append(this.#element);
  }
}
