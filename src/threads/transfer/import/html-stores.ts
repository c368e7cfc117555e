// Finds the stores in a single-file wiki. An HTML parser would not do: it changes line ends and drops the first one
// of a note, mends a cut file without a word, and takes seconds over a large wiki.
import { RockpoolError } from '../../../domain/errors.ts';
import { toFields, type Fields } from '../../../domain/fields.ts';

export interface Stores {
  /** In the order in which TiddlyWiki loads them: later ones win. */
  notes: Fields[];
  json: string[];
  encrypted?: string;
  isClassic: boolean;
}

const ATTRIBUTES = String.raw`((?:[^<>"']|"[^"]*"|'[^']*'){0,100000})`;
const ATTRIBUTE = /(?<![^\s"'])([^\s=]{1,1000})\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))/g;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', quot: '"', amp: '&', apos: "'", nbsp: '\u00a0' };
const OLD_ESCAPES: Record<string, string> = { n: '\n', s: '\\', b: ' ' };

const decodeEntities = (text: string): string =>
  text.replace(
    /&(?:(lt|gt|quot|amp|apos|nbsp)|#(\d{1,7})|#x([\da-fA-F]{1,6}));/g,
    (whole, name?: string, ...digits) => {
      if (name !== undefined) return ENTITIES[name] ?? whole;
      const [decimal, hex = ''] = digits as (string | undefined)[];
      const code = decimal === undefined ? parseInt(hex, 16) : Number(decimal);
      return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
    },
  );

const attributesOf = (source: string): Map<string, string> =>
  new Map(
    source
      .matchAll(ATTRIBUTE)
      .map(([, name = '', double, single, bare]) => [name, decodeEntities(double ?? single ?? bare ?? '')]),
  );

class Scanner {
  readonly #html: string;
  readonly #path: string;
  #at = 0;

  constructor(html: string, path: string) {
    this.#html = html;
    this.#path = path;
  }

  /** Moves past the next match. A sticky pattern must match right here. */
  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#html);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  /** The text up to `end`, or undefined if the file ends first. */
  until(end: RegExp): string | undefined {
    const start = this.#at;
    const match = this.take(end);
    if (!match) this.#at = this.#html.length;
    return match ? this.#html.slice(start, match.index) : undefined;
  }

  cut(): never {
    throw new RockpoolError('import-truncated', { path: this.#path });
  }

  /** Reads the notes of a `storeArea`, up to its end. */
  *divs(): Generator<Fields> {
    const start = new RegExp(String.raw`\s*(?:(<!--)|(</div\s*>)|<div\b${ATTRIBUTES}>(\s*<pre>)?)`, 'iy');
    for (;;) {
      const [, comment, end, source = '', pre] = this.take(start) ?? this.#fault();
      if (end) return;
      const raw = this.until(comment ? /-->/g : pre ? /<\/pre>\s*<\/div\s*>/gi : /<\/div\s*>/gi) ?? this.cut();
      if (comment) continue;
      const fields = attributesOf(source);
      // Before 2.2, Classic had no <pre>, and named the title differently.
      const oldTitle = fields.has('title') ? undefined : fields.get('tiddler');
      if (oldTitle !== undefined) fields.set('title', oldTitle).delete('tiddler');
      const text = decodeEntities(raw.replaceAll('\r\n', '\n'));
      fields.set('text', pre ? text : text.replace(/\\([nsb])/g, (_all, letter: string) => OLD_ESCAPES[letter] ?? ''));
      if (fields.get('title')) yield toFields(fields);
    }
  }

  #fault(): never {
    if (!/<\/html>/i.test(this.#html.slice(this.#at))) this.cut();
    const line = this.#html.slice(0, this.#at).split('\n').length;
    throw new RockpoolError('import-damaged', { path: this.#path, reason: `line ${line + 1}` });
  }
}

/** Undefined if the page has no store. Nothing in it is run. */
export function findStores(html: string, path: string): Stores | undefined {
  const scanner = new Scanner(html, path);
  const opening = new RegExp(String.raw`<!--|<(script|style|textarea|div|pre)\b${ATTRIBUTES}>`, 'gi');
  const stores: Stores = { notes: [], json: [], isClassic: false };
  let isFound = false;
  for (let match = scanner.take(opening); match; match = scanner.take(opening)) {
    const tag = match[1]?.toLowerCase();
    const attributes = attributesOf(match[2] ?? '');
    const id = attributes.get('id');
    if (tag === undefined) scanner.until(/-->/g);
    else if (tag === 'div' && (id === 'storeArea' || id === 'systemArea')) {
      // TiddlyWiki tells them apart in the same way.
      if (id === 'storeArea') stores.isClassic = !attributes.has('style');
      for (const note of scanner.divs()) stores.notes.push(note);
      isFound = true;
    } else if (tag === 'pre' && id === 'encryptedStoreArea') {
      stores.encrypted = decodeEntities(scanner.until(/<\/pre>/gi) ?? scanner.cut());
      isFound = true;
    } else if (tag !== 'div' && tag !== 'pre') {
      const text = scanner.until(new RegExp(`</${tag}\\s*>`, 'gi'));
      if (attributes.get('class')?.split(/\s+/).includes('tiddlywiki-tiddler-store')) {
        stores.json.push(text ?? scanner.cut());
        isFound = true;
      } else if (text !== undefined && attributes.get('data-tiddler-library') === 'yes') {
        const own = [...attributes].filter(([name]) => name.startsWith('data-tiddler-'));
        const fields = own.map(([name, value]) => [name.slice('data-tiddler-'.length), value] as const);
        if (attributes.get('data-tiddler-title')) stores.notes.push(toFields([...fields, ['text', text]]));
      }
    }
  }
  return isFound ? stores : undefined;
}
