import { RockpoolError, type ErrorCode } from '../../domain/errors.ts';

const LONGEST_REASON = 400;

const LOCAL_CAUSES: [RegExp, string][] = [
  [/No space left on device|Disk quota exceeded/, 'ENOSPC'],
  [/Read-only file system/, 'EROFS'],
  [/insufficient permission for adding an object/, 'EACCES'],
];

/** The first that matches counts. */
const REMOTE_FAULTS: [RegExp, ErrorCode][] = [
  // A server's hook may give its reason in any words, those below included.
  [/\[remote rejected\]/, 'git-push-refused'],
  [/REMOTE HOST IDENTIFICATION HAS CHANGED|REVOKED HOST KEY/, 'git-host-changed'],
  [/Host key verification failed/, 'git-host-unknown'],
  [/\bssh: (command )?not found|cannot (run|spawn) ssh/, 'git-ssh-missing'],
  [/Permission denied \(|Too many authentication failures/, 'git-key-refused'],
  [/could not read (Username|Password)/, 'git-token-needed'],
  [/Authentication failed|returned error: 40[13]|HTTP 40[13]|Access denied/, 'git-token-refused'],
  [/unable to access '.*': .*certificate|SSL CA cert/i, 'git-certificate'],
  [/epository.* (not found|does not exist)|not appear to be a git repo|returned error: 404/, 'git-remote-missing'],
  [
    /Could(n't| not) (resolve|connect)|Failed to connect|Connection (refused|reset|closed|was reset)|timed out|unreachable|No route to host|Operation too slow|Empty reply|Recv failure|Send failure|returned error: (429|50[234])|HTTP (429|50[234])|early EOF|unexpected disconnect|non-properly terminated/i,
    'git-offline',
  ],
];

/** What git said, without its progress and its advice about commands to type. */
function reasonIn(output: string): string {
  const lines = output.split(/[\r\n]+/).map((line) => line.replace(/^((remote|fatal|error): *)+/, '').trim());
  const isNoise = (line: string): boolean =>
    /^$|^hint:|^(Done$|To |Total |Delta |Cloning |Warning: Permanently added |Please make sure you have|and the repository exists|\w+ (objects|deltas):)/.test(
      line,
    );
  const reason = lines.filter((line) => !isNoise(line)).join(' ');
  // A server's greeting may fill the start, and the cause comes last.
  const half = LONGEST_REASON / 2;
  return reason.length > LONGEST_REASON ? `${reason.slice(0, half)}… ${reason.slice(-half)}` : reason;
}

export function explainFailure(output: string, path: string): RockpoolError {
  const cause = LOCAL_CAUSES.find(([pattern]) => pattern.test(output))?.[1];
  if (cause !== undefined) return new RockpoolError('write-failed', { path, cause });
  if (/dubious ownership|unsafe repository/.test(output)) return new RockpoolError('git-other-owner', { path });
  return new RockpoolError('git-failed', { path, reason: reasonIn(output) });
}

export function explainRemoteFailure(output: string, path: string, url: string): RockpoolError {
  const code = REMOTE_FAULTS.find(([pattern]) => pattern.test(output))?.[1];
  return code ? new RockpoolError(code, { url, reason: reasonIn(output) }) : explainFailure(output, path);
}

/** The lock file that kept a command from running, as git names it. */
export function lockNamedIn(output: string): string | undefined {
  const config = /could not lock config file (.+): File exists/.exec(output)?.[1];
  return config === undefined ? /Unable to create '(.+\.lock)': File exists/.exec(output)?.[1] : `${config}.lock`;
}
