import { expect, test } from 'vitest';
import { kindOfLink } from './link-kinds.ts';

const file = (path) => ({ kind: 'file', path });

test.each([
  ['HTTPS://example.org/a', { kind: 'web' }],
  ['mailto:a@example.org', { kind: 'web' }],
  ['tidgi://Home/', { kind: 'app' }],
  ['blob:rockpool-wiki://w1/1', { kind: 'content' }],
  ['Zotero://select/items/1', { kind: 'program', scheme: 'zotero' }],
  ['ms-word:ofe|u|https://example.org/a.docx', { kind: 'program', scheme: 'ms-word' }],
  ['rockpool-wiki://w1/files/caf%C3%A9%20100%.pdf#page=2', { kind: 'in-wiki', path: 'files/café 100%.pdf' }],
  ['rockpool-wiki://w1/#A%20note', { kind: 'note', title: 'A note' }],
  ['file:///home/a/my%20paper.pdf#page=2', file('/home/a/my paper.pdf')],
  ['FILE://localhost/tmp/a', file('/tmp/a')],
  ['file:/tmp/a', file('/tmp/a')],
  ['file://./files/a.png', file('./files/a.png')],
  ['open://~/a.txt', file('~/a.txt')],
  ['file:///C:/Users/a.txt', file('C:/Users/a.txt')],
  ['file://C:\\Users\\a.txt', file('C:/Users/a.txt')],
])('%s is %j', (link, kind) => expect(kindOfLink(link, 'w1')).toEqual(kind));

test.each([
  'file://server/share/a.pdf',
  'file:////server/share/a.pdf',
  'file:///%5C%5Cserver/a.pdf',
  'file:\\\\server\\a.pdf',
  'file:///a%00.pdf',
  'file://',
  'smb://server/a',
  'ms-msdt:/id PCWDiagnostic',
  'search-ms:query=a',
  'javascript:alert(1)',
  'rockpool-app://app/',
  'rockpool-wiki://w2/files/a.pdf',
  'C:\\Windows\\notepad.exe',
  'no address',
])('%s is refused', (link) => expect(kindOfLink(link, 'w1')).toEqual({ kind: 'refused' }));
