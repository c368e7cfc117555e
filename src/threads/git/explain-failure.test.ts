import { expect, test } from 'vitest';
import { explainRemoteFailure } from './explain-failure.ts';

const UNREADABLE =
  '\nfatal: Could not read from remote repository.\n\nPlease make sure you have the correct access rights\nand the repository exists.';

test.each([
  [`git@example.com: Permission denied (publickey).${UNREADABLE}`, 'git-key-refused'],
  [
    `@ WARNING: REMOTE HOST IDENTIFICATION HAS CHANGED! @\nHost key verification failed.${UNREADABLE}`,
    'git-host-changed',
  ],
  [`Host key verification failed.${UNREADABLE}`, 'git-host-unknown'],
  [`ssh -o BatchMode=yes: 1: ssh: not found${UNREADABLE}`, 'git-ssh-missing'],
  ["fatal: unable to access 'https://example.com/certificates.git/': Could not resolve host", 'git-offline'],
  [
    'remote: Access denied to main\n!\tHEAD:refs/heads/main\t[remote rejected] (pre-receive hook declined)',
    'git-push-refused',
  ],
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

test('a long greeting from the server does not crowd out the cause', () => {
  const output = `${'Welcome to this server.\n'.repeat(50)}This account is suspended.${UNREADABLE}`;
  expect(explainRemoteFailure(output, '/wiki', 'example.com:notes').message).toContain('This account is suspended.');
});
