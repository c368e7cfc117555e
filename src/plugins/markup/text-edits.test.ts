import { expect, test } from 'vitest';
import { insertText, makeParagraphs, toggleMarker } from './text-edits.ts';

/** The selection is written ‹so›. */
function edited(marked, edit) {
  const text = marked.replace(/[‹›]/g, '');
  const change = edit({ text, selStart: marked.indexOf('‹'), selEnd: marked.indexOf('›') - 1 });
  const result = text.slice(0, change.cutStart) + change.replacement + text.slice(change.cutEnd);
  return `${result.slice(0, change.newSelStart)}‹${result.slice(change.newSelStart, change.newSelEnd)}›${result.slice(change.newSelEnd)}`;
}

test.each([
  ['´', 'x\na‹a\n\n \nb›b\ny', 'x\n‹´ aa\n\n \n´ bb›\ny'],
  ['´', '‹´ a\n\n´´aside.k b\n›c', '‹a\n\nb›\nc'],
  ['´', '‹´ a\nb\n»».k c›', '‹´ a\n´ b\n´´.k c›'],
  ['°', '°C‹› is', '° °C‹› is'],
  ['.', '‹.note {\n´.k a›', '‹. .note {\n. a›'],
  ['.', '. a‹›b', 'a‹›b'],
  ['»', '‹›\na', '» ‹›\na'],
])('%s on %j', (glyph, before, after) => {
  expect(edited(before, (selected) => toggleMarker(selected, glyph))).toBe(after);
});

test.each([
  ['a\nb‹›\n\nc\n', 'a\n\nb\n\nc‹›\n'],
  ['a\n‹b\nc›\nd', 'a\n‹b\n\nc›\nd'],
  ['‹a\n* b\n  more\n* c\nd\n|e|\n|f|›', '‹a\n\n* b\n  more\n* c\n\nd\n\n|e|\n|f|›'],
  ['```\n‹a\nb\n```\nc›', '```\n‹a\nb\n```\n\nc›'],
])('paragraphs from %j', (before, after) => expect(edited(before, makeParagraphs)).toBe(after));

test('inserted text replaces the selection', () => {
  expect(edited('a‹ ›b', (selected) => insertText(selected, ' \\\n'))).toBe('a \\\n‹›b');
});
