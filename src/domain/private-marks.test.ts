import { expect, test } from 'vitest';
import { FileParser } from '../wiki-files/formats/file-parser.ts';
import { createKernel } from '../wiki-files/kernel/kernel.ts';
import { privateMark } from './private-marks.ts';

const parser = new FileParser(createKernel(import.meta.dirname));

function markOf(name: string, body: string, meta?: string): string | undefined {
  const { notes, header } = parser.parse(name, { body: Buffer.from(body), meta: meta ? Buffer.from(meta) : null });
  return privateMark(notes[0] ?? { title: '' }, header);
}

/** Every place where people put such lines, and every way in which that place goes wrong. */
const PLACES: Record<string, (lines: string) => string | undefined> = {
  'front matter': (lines) => markOf('n.md', `---\n${lines}\n---\nwords`),
  'beside a colon': (lines) => markOf('n.md', `---\ntitle: Doctor: results\n${lines}\n---\nwords`),
  'beyond repair': (lines) => markOf('n.md', `---\nlist: [a\n\n${lines}\n---\nwords`),
  'below a BOM and blank lines': (lines) => markOf('n.md', `\ufeff\ufeff\n \n---\n${lines}\n---\nwords`),
  'with CRLF': (lines) => markOf('n.md', `---\n${lines}\n---\nwords`.replaceAll('\n', '\r\n')),
  'with mixed line ends': (lines) => markOf('n.md', `---\na: b\r\n${lines}\r\n---\nwords`),
  unclosed: (lines) => markOf('n.md', `---\ntitle: n\n${lines}\n\nwords`),
  'with no fences': (lines) => markOf('n.md', `${lines}\n\nwords`),
  'below a heading': (lines) => markOf('n.md', `# Heading\n\n---\n${lines}\n---\nwords`),
  nested: (lines) => markOf('n.md', `---\nparams:\n${lines.replace(/^/gm, '  ')}\n---\nwords`),
  'beside a .meta': (lines) => markOf('n.md', `---\n${lines}\n---\nwords`, 'title: n\nprivate: no'),
  'a .meta': (lines) => markOf('n.md', 'words', `title: n\n${lines}`),
  'a header': (lines) => markOf('n.tid', `title: n\n${lines}\n\nwords`),
  'fallen into the text': (lines) => markOf('n.tid', `title: n\n\n${lines}\n\nwords`),
  'at the end': (lines) => markOf('n.tid', `title: n\n\nwords\n\n${lines}`),
};
const placesWhere = (isWanted: (mark: string | undefined) => boolean, lines: string): string[] =>
  Object.keys(PLACES).filter((place) => isWanted(PLACES[place]?.(lines)));

test.each([
  ...[
    'private: true',
    'Private: Yes',
    'PRIVATE: Y',
    'private: "true"',
    "'private': 'yes'",
    'private:true',
    'private: 1',
  ],
  ...['private:\ttrue', 'private : on', 'private = true', 'private:: true', 'private：yes', 'is_private: true'],
  ...['private: true # for now', 'private: true\nprivate: false', 'private: no\nprivate: yes', 'privat: ja'],
  ...['private:\n  true', 'publish: false', 'published: No', 'public: false', 'draft: true', 'visibility: Private'],
  ...['tags: Private', 'tags: a #private', 'tags: [a, PRIVATE]', 'tags: a, private', 'tags:\n- a\n- "#private"'],
  ...['tags: [[private]] b', 'tags: private/health', 'tags: $:/tags/Private', '<!-- private: true -->'],
  ...['tags: [confidential]', 'tags: [secret]', 'tags: [draft]', 'tags: [[Private Notes]]'],
])('%j keeps a note in, wherever it stands', (lines) => expect(placesWhere((mark) => !mark, lines)).toEqual([]));

test.each([
  ...['private: false', 'Private: No', 'private: "false"', 'private: 0 # was true', 'publish: true', 'draft: false'],
  ...['visibility: public', 'tags: [[private equity]] privacy', 'tags: [private equity, b]', 'status: draft'],
  ...['about: how private: true works', 'private-key: none', 'published: 2026-01-25'],
])('%j does not', (lines) => expect(placesWhere((mark) => !!mark, lines)).toEqual([]));

test.each([
  ['n.md', '+++\ntitle = "n"\n[extra]\nprivate = true\n+++\nwords'],
  ['n.md', '+++\ntitle = n n\n???\ntags = [\n  "a",\n  "private"\n]\n+++\nwords'],
  ['n.md', '{\n  "title": "n",\n  "private": true\n}\nwords'],
  ['n.md', '---\nparams: { a: b, private: true }\n---\nwords'],
  ['n.md', '---\nprivate: only for me\n---\nwords'],
  ['n.md', '---\nprivate:\n---\nwords'],
  ['n.md', 'Some words. #Private\n'],
  ['n.md', 'In JS use #private fields in classes.'],
  ...[
    '**Private:** yes',
    '**private: true**',
    '- private: true',
    '> private: true',
    '_Private_: yes',
    '> - **private**: yes',
  ].flatMap((line) => [
    ['n.md', `${line}\n\nwords`],
    ['n.md', `# Heading\n\n${line}\n\nwords`],
  ]),
  ['n.tid', "title: n\n\n* ''Private:'' yes"],
  ['n.md', '```yaml\nprivate: true\n```\nwords'],
  ['n.md', '---\nprivate\n---\nwords'],
  ['n.md', '---\ntitle: n\nprivate\n---\nwords'],
  ['n.md', 'PRIVATE\n\nwords'],
  ['n.md', 'Some words [private:: true] and more'],
  ['n.tid', 'title: n\nprivate yes\n\nwords'],
  ['n.md', `---\nprivate:${' '.repeat(500_000)}yes\n${' '.repeat(500_000)}private?`],
  ['n.json', '[{"title": "n", "text": "words", "private": true}]'],
])('%s number %# is private', (name, body) => expect(markOf(name, body)).toMatch(/private/i));

test.each([
  'Private: a word that means many things.\n\nMy private life is private, and that is true.',
  'To hide a note, write `private: true` or `#private`, or write private: true in its header.',
  'Like this:\n\n```yaml\n---\nprivate: true\n---\n```\n\nOr this:\n\n    private: true\n',
  'See [below](#private) and https://example.org/#private for #privateer ships.\n\n# Private',
  '---\nprivate: false\n---\nJavaScript has #private fields.',
  '- **Private:** a soldier of the lowest rank\n- Corporal',
  '- private\n- protected',
  '---\n# private: true\ntitle: n\n---\nwords',
])('%j only talks about privacy', (body) => expect(markOf('n.md', body)).toBeUndefined());
