import { COLOURS, type Scheme } from '../domain/colours.ts';

/** A line of text at the foot of the view, for what is going on before or beside TiddlyWiki. */
export class Notice {
  readonly #element = document.createElement('div');

  constructor() {
    this.#element.id = 'rockpool-notice';
    this.#element.role = 'status';
  }

  paint(scheme: Scheme): void {
    const { raised, line, text } = COLOURS[scheme];
    this.#element.style.cssText = `position: fixed; z-index: 10000; bottom: 16px; left: 50%; translate: -50%;
      max-width: 80%; padding: 6px 14px; border: 1px solid ${line}; border-radius: 16px;
      background: ${raised}; color: ${text}; font: 13px/1.5 system-ui, sans-serif`;
  }

  /** Null takes it away. */
  show(text: string | null): void {
    this.#element.textContent = text;
    if (text === null) this.#element.remove();
    else document.body.append(this.#element);
  }
}
