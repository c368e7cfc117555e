import { expect, test } from 'vitest';
import { checkRemote, repositoryName } from './git-remote.ts';

test.each([
  [' https://example.com/me/notes.git\n', { kind: 'http', url: 'https://example.com/me/notes.git' }],
  [
    'https://me:p%40ss:word@example.com/notes',
    { kind: 'http', url: 'https://me@example.com/notes', secret: 'p@ss:word' },
  ],
  [
    'https://ghp_abc123@example.com/notes.git/',
    { kind: 'http', url: 'https://example.com/notes.git/', secret: 'ghp_abc123' },
  ],
  ['git clone git@example.com:me/notes.git', { kind: 'ssh', url: 'git@example.com:me/notes.git' }],
  ['ssh://git@example.com:2222/notes', { kind: 'ssh', url: 'ssh://git@example.com:2222/notes' }],
  ['D:\\Backups\\notes.git', { kind: 'path', url: 'D:\\Backups\\notes.git' }],
  ['/media/stick/notes/.git', { kind: 'path', url: '/media/stick/notes/.git' }],
])('%j is read as %j', (text, expected) => {
  expect(checkRemote(text)).toEqual(expected);
  expect(repositoryName(text)).toBe('notes');
});

test.each(['', '--upload-pack=x', 'ext::program', 'ssh://-option/x', 'ftp://example.com/x', 'https://', 'a\nb'])(
  '%j is refused',
  (text) => expect(() => checkRemote(text)).toThrow('not the address of a repository'),
);
