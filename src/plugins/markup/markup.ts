import { Definitions } from './definitions.ts';
import { MARKUP_RULES } from './markers.ts';
import { Sources } from './sources.ts';
import { say, type Mistake } from './strings.ts';
import type { Wiki } from '../../tiddlywiki/plugin-runtime.ts';

declare module '../../tiddlywiki/wiki-parser.ts' {
  interface WikiParser {
    /** Set once the note has opted in. */
    markup?: Markup;
  }
}

/** What a note's vocabulary and pragmas have settled by the time its text is read. */
export class Markup {
  readonly definitions = new Definitions();
  readonly sources: Sources;
  readonly messages = new Set<string>();
  /** The notes whose definitions have been taken. Each counts once, which also ends a cycle. */
  readonly imported = new Set<string>();
  /** Our rules that have been turned on or off by name. */
  readonly rules = new Map<string, boolean>();
  autolinks: RegExp[] = [];
  hasPragma = false;
  firstHeadingLevel = 1;
  readonly #wiki: Wiki;

  constructor(wiki: Wiki) {
    this.#wiki = wiki;
    this.sources = new Sources(wiki);
  }

  has(rule: string): boolean {
    return this.rules.get(rule) ?? (rule === 'autolink' || (this.hasPragma && MARKUP_RULES.includes(rule)));
  }

  /** `line` is the pragma at fault. */
  report({ key, values }: Mistake, line?: string): void {
    const problem = say(this.#wiki, key, values);
    this.messages.add(line === undefined ? problem : say(this.#wiki, 'markup.pragmaWrong', { line, problem }));
  }
}
