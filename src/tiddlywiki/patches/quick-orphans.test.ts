import fc from 'fast-check';
import { expect, test } from 'vitest';
import { besideStock, resultsOf } from '../../testing/beside-stock.ts';
import { linkEdit } from '../../testing/linked-notes.ts';
import { attempt } from './slow-work.ts';

const FILTERS = [
  '[all[missing]]',
  '[all[orphans]]',
  '[all[orphans+missing]]',
  '[is[orphan]]',
  'a A 9 9 Nowhere $:/x GettingStarted +[!is[orphan]]',
  '[all[missing]is[missing]]',
];
const NOTES = [
  { title: 'A', text: '[[B]] [[Nowhere]]' },
  { title: 'B', text: '' },
];
const answersOf = ($tw) => [
  ...FILTERS.map((filter) => resultsOf($tw, filter)),
  [...$tw.wiki.getMissingTitles()],
  [...$tw.wiki.getOrphanTitles()],
];

test('through any edits, also while links are being counted, missing notes and orphans are stock’s', () => {
  const { stock, ours, edit } = besideStock([]);
  let stops = 0;
  const countALittle = () =>
    attempt(
      ours.rootWidget,
      () => true,
      () => resultsOf(ours, '[all[orphans]]'),
    );
  fc.assert(
    fc.property(fc.array(linkEdit, { maxLength: 4 }), fc.nat(3), (edits, chance) => {
      if (chance === 0) ours.wiki.clearCache(null);
      for (const change of edits) {
        if (countALittle().workLeft) stops++;
        edit(change);
      }
      expect(answersOf(ours)).toEqual(answersOf(stock));
    }),
    { seed: 6, numRuns: 500, endOnFailure: true },
  );
  expect(stops).toBeGreaterThan(100);
});

test('no note is parsed until asked for, no tree is kept, and an edit has one note parsed again', () => {
  const { ours, edit } = besideStock(NOTES);
  const parsed = [];
  const { parseText } = ours.wiki;
  ours.wiki.parseText = (type, text, options) => (parsed.push(text), parseText.call(ours.wiki, type, text, options));
  expect(resultsOf(ours, '[all[orphans]] [all[missing]]')).toEqual(['A', 'Nowhere']);
  expect(parsed.splice(0)).toEqual(['[[B]] [[Nowhere]]', '']);
  expect(ours.wiki.caches.A).toBeUndefined();
  edit({ title: 'B', text: '[[A]]' });
  expect(resultsOf(ours, '[all[orphans]]')).toEqual([]);
  expect(parsed).toEqual(['[[A]]']);
});

test('a shadow that arrives is no longer missing', () => {
  const { ours, edit } = besideStock(NOTES);
  expect(resultsOf(ours, '[all[missing]]')).toEqual(['Nowhere']);
  const text = JSON.stringify({ tiddlers: { Nowhere: { text: '' } } });
  edit({ title: '$:/p', type: 'application/json', 'plugin-type': 'plugin', text });
  ours.wiki.readPluginInfo(['$:/p']);
  ours.wiki.registerPluginTiddlers('plugin', ['$:/p']);
  ours.wiki.unpackPluginTiddlers();
  expect(resultsOf(ours, '[all[missing]]')).toEqual([]);
});

test('a plugin’s own idea of a note’s links, or of orphans, is followed', () => {
  const { ours } = besideStock(NOTES);
  expect(resultsOf(ours, '[is[orphan]]')).toEqual(['A']);
  ours.wiki.getTiddlerLinks = () => ['A'];
  expect(resultsOf(ours, '[is[orphan]]')).toEqual(['B']);
  delete ours.wiki.getTiddlerLinks;
  ours.Wiki.prototype.getOrphanTitles = () => ['A', 'B'];
  expect(resultsOf(ours, '[is[orphan]]')).toEqual(['A', 'B']);
});
