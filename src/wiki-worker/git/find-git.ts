import { resolveGitBinary, setupEnvironment } from 'dugite';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { RockpoolError } from '../../domain/errors.ts';
import { realPath } from '../../storage/paths.ts';

export interface GitProgram {
  path: string;
  env: NodeJS.ProcessEnv;
}

const OLDEST = { major: 2, minor: 25 };
/** What a calling git or shell may have set, and which would aim our commands elsewhere or print their secrets. */
const INHERITED =
  /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|NAMESPACE|PREFIX|TRACE.*|CURL_VERBOSE|\w+_PATHSPECS)$|^ROCKPOOL_(GIT_TOKEN|AI_KEY)$/;

const SETTINGS = {
  // Failures are told apart by their English text.
  LC_ALL: 'C',
  LANGUAGE: '',
  GIT_TERMINAL_PROMPT: '0',
  GIT_ASKPASS: '',
  GCM_INTERACTIVE: 'never',
  GIT_OPTIONAL_LOCKS: '0',
};

function ask(program: string, question: string): string {
  try {
    return execFileSync(program, [question], { encoding: 'utf8', stdio: 'pipe', windowsHide: true }).trim();
  } catch {
    throw new RockpoolError('git-missing');
  }
}

function systemGit(): Record<string, string> {
  const name = process.platform === 'win32' ? 'git.exe' : 'git';
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const found = folders.map((folder) => join(folder, name)).find(existsSync);
  if (found === undefined) throw new RockpoolError('git-missing');
  const execPath = ask(found, '--exec-path');
  const prefixes = [found, realPath(found), execPath, join(execPath, '..')].map((path) => resolve(path, '..', '..'));
  const prefix = prefixes.find((candidate) => existsSync(resolveGitBinary(candidate)));
  if (prefix === undefined) throw new RockpoolError('git-missing');
  return {
    LOCAL_GIT_DIRECTORY: prefix,
    GIT_EXEC_PATH: execPath,
    // dugite would look under the prefix, and so miss the system's proxy and certificate settings.
    ...(['/', '/usr'].includes(prefix) && { GIT_CONFIG_SYSTEM: process.env.GIT_CONFIG_SYSTEM ?? '/etc/gitconfig' }),
  };
}

function embeddedGit(folder: string): Record<string, string> {
  const certificates = join(folder, 'ssl', 'cacert.pem');
  return {
    LOCAL_GIT_DIRECTORY: folder,
    ...(existsSync(certificates) && { GIT_SSL_CAINFO: process.env.GIT_SSL_CAINFO ?? certificates }),
  };
}

/** The git in `embedded` if there is one, and else the system's. */
export function findGit(embedded?: string): GitProgram {
  const hasEmbedded = embedded !== undefined && existsSync(resolveGitBinary(embedded));
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name)));
  const { env, gitLocation } = setupEnvironment(
    { ...(hasEmbedded ? embeddedGit(embedded) : systemGit()), ...SETTINGS },
    inherited,
  );
  const [version = '', major, minor] = /(\d+)\.(\d+)/.exec(ask(gitLocation, '--version')) ?? [];
  if ((Number(major) - OLDEST.major || Number(minor) - OLDEST.minor) < 0) {
    throw new RockpoolError('git-too-old', { version, oldest: `${OLDEST.major}.${OLDEST.minor}` });
  }
  return { path: gitLocation, env };
}
