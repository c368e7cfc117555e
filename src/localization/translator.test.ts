import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { LANGUAGE_CODES, matchLanguage } from '../domain/languages.ts';
import { REPOSITORY } from '../testing/command.ts';
import { filesUnder } from '../testing/files.ts';
import { createTranslator, translateError } from './translator.ts';

const PLURAL = /_(zero|one|two|few|many|other)$/;
const flatten = (value, path) =>
  typeof value === 'string'
    ? [[path, value]]
    : Object.entries(value).flatMap(([key, inner]) => flatten(inner, `${path}.${key}`));
const placeholders = (text) => [...new Set(text.match(/\{\{\w+\}\}/g))].sort();

function stringsOf(language) {
  const folder = join(REPOSITORY, 'localization', language);
  const read = (name) => flatten(JSON.parse(readFileSync(join(folder, name), 'utf8')), name.replace('.json', ''));
  return new Map(readdirSync(folder).flatMap(read));
}

const english = stringsOf('en');

describe.each(LANGUAGE_CODES)('%s', (language) => {
  const strings = stringsOf(language);

  test('has every key of English, in each of its plural forms, and no other', () => {
    const forms = new Intl.PluralRules(language).resolvedOptions().pluralCategories;
    const expected = [...english.keys()].flatMap((key) =>
      PLURAL.test(key) ? forms.map((form) => key.replace(PLURAL, `_${form}`)) : key,
    );
    expect([...strings.keys()].sort()).toEqual([...new Set(expected)].sort());
  });

  test('has the placeholders of English', () => {
    const differs = ([key, text]) =>
      String(placeholders(text)) !== String(placeholders(english.get(key.replace(PLURAL, '_other')) ?? ''));
    expect([...strings].filter(differs)).toEqual([]);
  });
});

test('every English key is used', () => {
  const folder = join(REPOSITORY, 'src');
  const files = filesUnder(folder).filter((name) => /\.tsx?$/.test(name) && !/\.test\.ts$|^testing\//.test(name));
  const source = files.map((name) => readFileSync(join(folder, name), 'utf8')).join('\n');
  const isUsed = (key) => {
    const [, parent, last] = /^(.*)\.([^.]+)$/.exec(key);
    // The system supplies causes. An error is used by its code, and a key that is put together by its last part.
    if (parent.endsWith('.causes')) return true;
    const isComputed = parent.endsWith('.codes') || source.includes(`\`${parent}.$`) || parent.endsWith('.view');
    return source.includes(`'${key}'`) || (isComputed && new RegExp(`['.!]${last}\\b|\\b${last}(:|>>)`).test(source));
  };
  expect([...english.keys()].filter((key) => !isUsed(key.replace(PLURAL, '')))).toEqual([]);
});

test.each([
  [['de-DE', 'fr_CA.UTF-8'], 'fr'],
  [['zh-TW'], 'zh-Hant'],
  [['zh_HK'], 'zh-Hant'],
  [['zh'], 'zh-Hans'],
  [['', 'C', 'nonsense tag', 'ko'], 'en'],
])('a system in %j gets %s', (tags, language) => expect(matchLanguage(tags)).toBe(language));

test('a user’s text in a message stays as it is', () => {
  const translator = createTranslator('fr');
  const name = '<b>$t(app.name) {{name}} $&';
  expect(translator.t('app.windowTitle', { name })).toBe(`${name} – Rockpool`);
  const message = translateError(translator, { code: 'write-failed', details: { path: name, cause: 'ENOSPC' } });
  expect(message).toContain(name);
  expect(message).toContain('le disque est plein');
});
