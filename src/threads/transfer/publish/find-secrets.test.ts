import { expect, test } from 'vitest';
import { findSecrets } from './find-secrets.ts';

const kindsIn = (text) => findSecrets('Note', text).map(({ kind }) => kind);

test.each([
  `ghp_${'a1'.repeat(18)}`,
  `AKIA${'A1'.repeat(8)}`,
  '-----BEGIN OPENSSH PRIVATE KEY-----',
  'api_key = "abc123def456"',
  'https://sam:s3cretword@example.org/',
])('%s looks like a key', (text) => expect(kindsIn(text)).toEqual(['key']));

test.each(['/home/sam/notes', '/Users/sam', '~/Documents', 'file:///tmp/a', 'D:\\Work\\a', '\\\\server\\share'])(
  '%s looks like a path',
  (text) => expect(kindsIn(`See ${text}.`)).toEqual(['path']),
);

test.each([
  'https://example.org/home/page',
  'a task-management-system-for-2-people',
  'Password: required',
  '$:/core/ui',
])('%s is neither', (text) => expect(kindsIn(text)).toEqual([]));
