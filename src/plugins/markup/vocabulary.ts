import type { Wiki } from '../../tiddlywiki/plugin-runtime.ts';
import { autolinkPatterns } from './autolink.ts';
import { Sources } from './sources.ts';
import { Mistake } from './strings.ts';
import { STANDARD, VOCABULARIES } from './vocabulary-type.ts';

/** A vocabulary with all that it extends. */
export interface Vocabulary {
  name: string;
  /** The rules that it turns on or off. Any other is as in the rest of the wiki. */
  rules: Map<string, boolean>;
  pragmas: string;
  autolinks: RegExp[];
  /** Why it is as good as `standard`. */
  mistake?: Mistake;
  sources: Sources;
}

type Layer = Record<string, unknown>;

const KEYS = ['enable', 'disable', 'pragmas', 'autolink'];
const isStrings = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');

/** An ordinary note may be called "notes" too, so under the bare name only a JSON tiddler counts. */
function readLayer(sources: Sources, name: string): Layer {
  const [system, bare] = [sources.tiddler(VOCABULARIES + name), sources.tiddler(name)];
  const tiddler = system ?? (bare?.fields.type === 'application/json' ? bare : undefined);
  if (!tiddler && name === STANDARD) return {};
  if (!tiddler) throw new Mistake('markup.vocabularyUnknown', { name });
  let layer: unknown;
  try {
    layer = JSON.parse(String(tiddler.fields.text).trim());
  } catch {
    // Refused below.
  }
  if (typeof layer !== 'object' || layer === null || Array.isArray(layer)) {
    throw new Mistake('markup.vocabularyNotJson', { name });
  }
  const isWrong = ([key, value]: [string, unknown]): boolean =>
    typeof value !== 'string' && (key === 'extends' || (KEYS.includes(key) && !isStrings(value)));
  const [key] = Object.entries(layer).find(isWrong) ?? [];
  if (key !== undefined) throw new Mistake('markup.vocabularyKey', { name, key });
  return layer as Layer;
}

/** From the most basic vocabulary to the named one. */
function readLayers(sources: Sources, name: string): Layer[] {
  const layers = new Map<string, Layer>();
  for (let next: unknown = name; typeof next === 'string'; next = layers.get(next)?.extends) {
    if (layers.has(next)) throw new Mistake('markup.vocabularyCycle', { names: [...layers.keys(), next].join(' → ') });
    layers.set(next, readLayer(sources, next));
  }
  return [...layers.values()].reverse();
}

function combine(name: string, layers: Layer[]): Pick<Vocabulary, 'rules' | 'pragmas' | 'autolinks'> {
  const namesIn = (value: unknown): string[] => (isStrings(value) ? value : ((value as string)?.match(/\S+/g) ?? []));
  const rules = new Map<string, boolean>();
  let pragmas: string[] = [];
  let words: string[] = [];
  let pattern = '';
  for (const layer of layers) {
    for (const rule of namesIn(layer.enable)) rules.set(rule, true);
    for (const rule of namesIn(layer.disable)) rules.set(rule, false);
    if (typeof layer.pragmas === 'string') pragmas = [layer.pragmas];
    if (isStrings(layer.pragmas)) pragmas = pragmas.concat(layer.pragmas);
    if (typeof layer.autolink === 'string') pattern = layer.autolink;
    if (isStrings(layer.autolink)) words = words.concat(layer.autolink);
  }
  try {
    return { rules, pragmas: pragmas.join('\n'), autolinks: autolinkPatterns(words, pattern) };
  } catch {
    throw new Mistake('markup.vocabularyPattern', { name, pattern });
  }
}

function read(wiki: Wiki, name: string): Vocabulary {
  const sources = new Sources(wiki);
  try {
    return { name, sources, ...combine(name, readLayers(sources, name)) };
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    return { name, sources, rules: new Map(), pragmas: '', autolinks: [], mistake: error };
  }
}

const known = new WeakMap<Wiki, Map<string, Vocabulary>>();

export function vocabularyNamed(wiki: Wiki, name: string): Vocabulary {
  const all = known.get(wiki) ?? new Map<string, Vocabulary>();
  const remembered = all.get(name);
  if (remembered && !remembered.sources.haveChanged()) return remembered;
  const vocabulary = read(wiki, name);
  known.set(wiki, all.set(name, vocabulary));
  return vocabulary;
}
