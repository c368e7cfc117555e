import { expect, test } from 'vitest';
import { explainRemoteFailure } from './explain-failure.ts';

const UNREADABLE =
  '\nfatal: Could not read from remote repository.\n\nPlease make sure you have the correct access rights\nand the repository exists.';

test.each([
  [`git@example.com: Permission denied (publickey).${UNREADABLE}`, 'git-key-refused'],
  [`Host key verification failed.${UNREADABLE}`, 'git-host-changed'],
  [`ssh: Could not resolve hostname example.com: Temporary failure in name resolution${UNREADABLE}`, 'git-offline'],
  [`ERROR: Repository not found.${UNREADABLE}`, 'git-remote-missing'],
  ["fatal: unable to access 'https://example.com/': The requested URL returned error: 403", 'git-token-refused'],
  [
    "fatal: unable to access 'https://example.com/': SSL certificate problem: self-signed certificate",
    'git-certificate',
  ],
  ['fatal: write error: No space left on device', 'write-failed'],
  ['fatal: something new', 'git-failed'],
])('%j is %s', (output, code) => expect(explainRemoteFailure(output, '/wiki', 'example.com:notes').code).toBe(code));
