import { tw, type Attribute } from '../../tiddlywiki/plugin-runtime.ts';
import { classesIn, isMarkerName, MARKER_NAMES, MARKERS, SYMBOL, TEXT_ELEMENTS, type MarkerName } from './markers.ts';
import { Mistake } from './strings.ts';

/** What a marker and its symbol stand for. What is left out is as for the plain marker. */
export interface Definition {
  element?: string;
  classes: string[];
  mode?: string;
  endString?: string;
  attributes: Record<string, Attribute>;
}

/** One `\customize`. The symbol is empty for the bare marker. */
export interface Customization extends Definition {
  marker: MarkerName;
  symbol: string;
  use?: string;
  glyph?: string;
  /** The pragma as it was written, for messages. */
  line: string;
}

const HEAD = new RegExp(String.raw`^\s*([^\s=]+)(?:\s*=\s*(["']?)(${SYMBOL})\2)?(?=\s|$)`, 'u');
const ELEMENT = /^(?:[a-z][a-z\d-]*|\$[a-z\d.$-]+)$/i;
const GLYPH = /^(?![\\.])[\p{P}\p{S}]$/u;
const LONGEST_CHAIN = 50;
const OWN_PARAMETERS = ['_element', '_classes', '_params', '_mode', '_endString', '_use', 'glyph'];

function readAttributes(text: string): Map<string, Attribute> {
  const attributes = new Map<string, Attribute>();
  for (let rest = text.trim(); rest !== '';) {
    const attribute = tw.utils.parseAttribute(rest, 0);
    if (!attribute) throw new Mistake('markup.unreadable', { text: rest });
    const { start: _start, end, ...value } = attribute;
    attributes.set(attribute.name, value);
    rest = rest.slice(end).trimStart();
  }
  return attributes;
}

/** Reads what follows `\customize` on its line, and throws a Mistake for what is wrong with it. */
export function readCustomization(text: string, line: string): Customization {
  const [head, marker = '', , symbol = ''] = HEAD.exec(text) ?? [];
  if (head === undefined && text.trim() !== '') throw new Mistake('markup.unreadable', { text: text.trim() });
  if (head === undefined || !isMarkerName(marker)) {
    throw new Mistake('markup.markerUnknown', { names: MARKER_NAMES.join(', ') });
  }
  const attributes = readAttributes(text.slice(head.length));
  const take = (name: string, isValid: (value: string) => boolean = () => true): string | undefined => {
    const attribute = attributes.get(name);
    attributes.delete(name);
    const value = attribute?.type === 'string' ? String(attribute.value) : undefined;
    if (attribute && (value === undefined || !isValid(value))) throw new Mistake('markup.valueWrong', { name });
    return value;
  };
  const hasPlainClass = attributes.get('class')?.type === 'string';
  const own = {
    element: take('_element', (tag) => ELEMENT.test(tag) && !tw.config.htmlUnsafeElements.includes(tag.toLowerCase())),
    classes: classesIn([take('_classes'), take('_params'), hasPlainClass ? take('class') : ''].join(' ')),
    mode: take('_mode', (mode) => mode === 'inline' || mode === 'block'),
    endString: take('_endString', (end) => end.trim() !== '' && end.length <= 100)?.trim(),
    use: take('_use'),
    glyph: take('glyph', (glyph) => GLYPH.test(glyph)),
  };
  const name = [...attributes.keys()].find((other) => other.startsWith('_'));
  if (name) throw new Mistake('markup.parameterUnknown', { name, names: OWN_PARAMETERS.join(', ') });
  return { ...own, marker, symbol, line, attributes: Object.fromEntries(attributes) };
}

const keyOf = (marker: MarkerName, symbol: string): string => `${marker}=${symbol}`;
const plain = (element?: string): Definition => ({ element, classes: [], attributes: {} });

/** The markers, glyphs and symbols of one note. */
export class Definitions {
  /** For each character that starts a block, its marker and the symbol that it stands for when none follows. */
  readonly glyphs = new Map<string, { marker: MarkerName; symbol: string }>(
    MARKER_NAMES.map((marker) => [MARKERS[marker].glyph, { marker, symbol: '' }]),
  );
  readonly #written = new Map<string, Customization>();
  readonly #settled = new Map<string, Definition>();

  add(customization: Customization): void {
    const { marker, symbol, glyph } = customization;
    const key = keyOf(marker, symbol);
    const { element, classes, mode, endString, use, attributes } = customization;
    const saysMore = (element ?? mode ?? endString ?? use ?? classes[0] ?? Object.keys(attributes)[0]) !== undefined;
    if (glyph !== undefined) this.glyphs.set(glyph, { marker, symbol });
    const isKnown = this.#written.has(key) || TEXT_ELEMENTS.has(symbol);
    if (saysMore || !isKnown) this.#written.set(key, customization);
  }

  /** Follows each `_use`, once all definitions are known, since one may use a later one. */
  settle(report: (mistake: Mistake, line: string) => void): void {
    for (const [key, customization] of this.#written) {
      try {
        const definition = this.#resolve(customization, []);
        if (definition.mode === 'block' && !definition.endString) throw new Mistake('markup.endMissing');
        this.#settled.set(key, definition);
      } catch (error) {
        if (!(error instanceof Mistake)) throw error;
        report(error, customization.line);
      }
    }
  }

  /** Undefined where the line is prose. `.note { }` has to be, so the dot takes only symbols that are defined. */
  find(marker: MarkerName, symbol: string): Definition | undefined {
    const defined = this.#settled.get(keyOf(marker, symbol));
    if (defined || symbol === '') return defined ?? plain();
    return marker !== 'dot' && TEXT_ELEMENTS.has(symbol) ? plain(symbol) : undefined;
  }

  #resolve(own: Customization, chain: Customization[]): Definition {
    const { use } = own;
    if (use === undefined) return own;
    if (chain.includes(own) || chain.length > LONGEST_CHAIN) throw new Mistake('markup.useCycle', { symbol: use });
    const candidates = [own.marker, ...MARKER_NAMES].map((marker) => this.#written.get(keyOf(marker, use)));
    const used = candidates.find((other) => other !== undefined && other !== own);
    if (!used && !TEXT_ELEMENTS.has(use)) {
      throw new Mistake(use === own.symbol ? 'markup.useCycle' : 'markup.useUnknown', { symbol: use });
    }
    const base = used ? this.#resolve(used, [...chain, own]) : plain(use);
    return {
      element: own.element ?? base.element,
      classes: [...base.classes, ...own.classes],
      mode: own.mode ?? base.mode,
      endString: own.endString ?? base.endString,
      attributes: { ...base.attributes, ...own.attributes },
    };
  }
}
