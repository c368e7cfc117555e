import { isViewState, type Fields } from '../../domain/fields.ts';
import type { WikiMirror } from '../../tiddlywiki/wiki-mirror.ts';
import type { WikiRemote } from './fetch-wiki.ts';

const DELAY_MS = 500;
const HISTORY_LENGTH = 100;

function withShortHistory(fields: Fields): Fields {
  if (fields.title !== '$:/HistoryList') return fields;
  try {
    return { ...fields, text: JSON.stringify((JSON.parse(fields.text ?? '') as unknown[]).slice(-HISTORY_LENGTH)) };
  } catch {
    return fields;
  }
}

/** Remembers what the view has open or folded. It is a convenience, so a failure to save it is not retried. */
export class ViewState {
  readonly #wiki: WikiRemote;
  readonly #mirror: WikiMirror;
  readonly #changed = new Set<string>();
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(wiki: WikiRemote, mirror: WikiMirror) {
    this.#wiki = wiki;
    this.#mirror = mirror;
  }

  notice(changedTitles: string[]): void {
    for (const title of changedTitles) if (isViewState(title)) this.#changed.add(title);
    if (this.#changed.size > 0) this.#timer ??= setTimeout(() => void this.flush(), DELAY_MS);
  }

  async flush(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const changes = [...this.#changed].map((title) => {
      const fields = this.#mirror.tiddler(title)?.getFieldStrings();
      return { title, fields: fields ? withShortHistory(fields) : null };
    });
    this.#changed.clear();
    if (changes.length > 0) await this.#wiki.saveState(changes).catch(() => undefined);
  }
}
