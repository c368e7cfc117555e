import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeText } from './decode-text.ts';

const unicode = 'title: café\n\n日本語 🙂';

test.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])('reads %s with its mark', (encoding) => {
  expect(decodeText(iconv.encode(unicode, encoding, { addBOM: true }), 'f')).toBe(unicode);
});

test.each(['utf-8', 'utf-16le', 'utf-16be'])('reads %s without a mark', (encoding) => {
  expect(decodeText(iconv.encode(unicode, encoding), 'f')).toBe(unicode);
});

test.each([
  'café',
  'Größe, Übermaß',
  '“naïve” – 5 €',
  'informações à mão',
  '¿Qué año?',
  'déjà été créé',
  '20 °C, ½ m²',
])('reads “%s” in Windows-1252', (text) => expect(decodeText(iconv.encode(text, 'windows-1252'), 'f')).toBe(text));

test.each([
  ['windows-1251', 'Привет, мир'],
  ['gbk', '你好世界'],
  ['big5', '這是一個筆記'],
  ['shift_jis', 'こんにちは'],
  ['euc-kr', '안녕하세요'],
  ['windows-1250', 'Zażółć gęślą jaźń'],
  ['macintosh', 'un café naïve'],
])('refuses %s, and names the line', (encoding, text) => {
  expect(() => decodeText(iconv.encode(`title: A\n\n${text}`, encoding), 'f')).toThrow(
    expect.objectContaining({ code: 'file-encoding', details: { path: 'f', line: 3 } }),
  );
});

test('refuses a mix of encodings, and UTF-16 that was cut short', () => {
  const mixed = Buffer.concat([Buffer.from('café '), Buffer.from('café', 'latin1')]);
  const cut = iconv.encode('note', 'utf-16le', { addBOM: true }).subarray(0, -1);
  for (const bytes of [mixed, cut]) expect(() => decodeText(bytes, 'f')).toThrow('its encoding cannot be told');
});
