// What the notes of a block have in one field.
import type { Block, Blocks } from './blocks.ts';

/** Modules run in a context of their own under Node, so `instanceof` does not know every date. */
const isDate = (value: unknown): value is Date =>
  value instanceof Date || (typeof value === 'object' && Object.prototype.toString.call(value) === '[object Date]');

/** Whether all its notes exist and have one and the same text in the field, or none has the field. */
export function isUniform(store: Blocks, block: Block, field: string): boolean {
  const read = (): boolean => {
    const tiddlers = store.tiddlersOf(block);
    const first = tiddlers[0]?.fields[field];
    const isPlain = first === undefined || typeof first === 'string';
    return isPlain && tiddlers.every((tiddler) => tiddler && tiddler.fields[field] === first);
  };
  return store.answer(block, `uniform ${field}`, read);
}

/** `-Infinity` stands for no date, and `NaN` for an invalid one. Nothing, if a note has something else in the field. */
export function timesOf(store: Blocks, block: Block, field: string): Float64Array | undefined {
  const read = (): Float64Array | undefined => {
    // In passes of their own, the processor fetches several notes from memory at once.
    const values = store
      .tiddlersOf(block)
      .map((tiddler) => tiddler?.fields)
      .map((fields) => fields?.[field]);
    const times = new Float64Array(values.length);
    for (let at = 0; at < times.length; at++) {
      const value = values[at];
      if (value && !isDate(value)) return undefined;
      times[at] = value ? (value as Date).getTime() : -Infinity;
    }
    return times;
  };
  return store.answer(block, `times ${field}`, read, 2);
}

/** Nothing, if a note has something other than text or a list in the field. */
export function textsOf(store: Blocks, block: Block, field: string): readonly string[] | undefined {
  const read = (): readonly string[] | undefined => {
    const values =
      field === 'title' ? block.titles : store.tiddlersOf(block).map((tiddler) => tiddler?.fields[field] || '');
    if (values.every((value) => typeof value === 'string')) return values;
    return values.every((value) => typeof value === 'string' || Array.isArray(value)) ? values.map(String) : undefined;
  };
  return store.answer(block, `texts ${field}`, read, 2);
}
