// Each loop is a function of its own, so that V8 compiles it once and keeps it for the later digits.
const BASE = 8192;

/** The keys of `places` as whole numbers from 0, with the infinities at the ends. */
function ranksOf(places: Int32Array, keys: Float64Array): { ranks: Float64Array; span: number } | undefined {
  let [least, most] = [Infinity, -Infinity];
  for (let at = 0; at < places.length; at++) {
    const key = keys[places[at] as number] as number;
    if (Math.floor(key) !== key) return undefined;
    if (key < least && key > -Infinity) least = key;
    if (key > most && key < Infinity) most = key;
  }
  const span = most - least + 2;
  if (!Number.isSafeInteger(span)) return undefined;
  return { ranks: keys.map((key) => Math.max(0, Math.min(span, key - least + 1))), span };
}

/** For each digit, where the first place that has it goes. */
function startsOf(places: Int32Array, ranks: Float64Array, unit: number, digits: Uint16Array): Int32Array {
  const counts = new Int32Array(BASE);
  for (let at = 0; at < places.length; at++) {
    const digit = (digits[at] = ((ranks[places[at] as number] as number) / unit) & (BASE - 1));
    (counts[digit] as number)++;
  }
  let total = 0;
  return counts.map((count) => (total += count) - count);
}

function deal(from: Int32Array, to: Int32Array, digits: Uint16Array, starts: Int32Array): void {
  for (let at = 0; at < from.length; at++) to[(starts[digits[at] as number] as number)++] = from[at] as number;
}

/**
 * Puts places in the stable order of their keys, digit by digit, which is several times quicker than comparing them.
 * Nothing, unless the keys are whole numbers or infinite.
 */
export function sortedByKey(places: readonly number[], keys: Float64Array): Int32Array | undefined {
  let [from, to] = [new Int32Array(places), new Int32Array(places.length)];
  const ranked = ranksOf(from, keys);
  if (!ranked) return undefined;
  const digits = new Uint16Array(places.length);
  for (let unit = 1; unit <= ranked.span; unit *= BASE) {
    deal(from, to, digits, startsOf(from, ranked.ranks, unit, digits));
    [from, to] = [to, from];
  }
  return from;
}
