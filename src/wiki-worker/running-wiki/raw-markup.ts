import type { RawMarkup } from '../../contracts/worker.ts';
import type { Fields } from '../../domain/fields.ts';
import type { RunningWiki } from './running-wiki.ts';

const RAW_TAG = /\$:\/(tags\/RawMarkup|core\/wiki\/rawmarkup)/;

/** False means that there is certainly none, so the page need not wait for TiddlyWiki to start in the worker. */
export function mayHaveRawMarkup(notes: Iterable<Fields>): boolean {
  for (const note of notes) {
    const isPlugin = note['plugin-type'] !== undefined && note.title !== '$:/core';
    const tags = isPlugin ? note.text?.match(/"tags": ?("[^"]*"|\[[^\]]*\])/g)?.join() : note.tags;
    if (RAW_TAG.test(tags ?? '')) return true;
  }
  return false;
}

export function renderRawMarkup(running: RunningWiki): RawMarkup {
  const tagged = (tag: string): string[] => running.filter(`[all[shadows+tiddlers]tag[${tag}]!has[draft.of]]`);
  const plain = (tag: string): string =>
    tagged(tag)
      .map((title) => running.get(title)?.text ?? '')
      .join('\n');
  const wikified = (suffix: string): string =>
    tagged(`$:/tags/RawMarkupWikified${suffix}`)
      .map((title) => running.wikify(title))
      .join('\n');
  return {
    head: [wikified('/TopHead'), plain('$:/core/wiki/rawmarkup'), plain('$:/tags/RawMarkup'), wikified('')].join('\n'),
    top: wikified('/TopBody'),
    bottom: wikified('/BottomBody'),
  };
}
