import { resolveGitBinary, setupEnvironment } from 'dugite';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { RockpoolError } from '../../domain/errors.ts';
import { isProgram } from '../../storage/paths.ts';

export interface GitProgram {
  path: string;
  env: NodeJS.ProcessEnv;
  /** The settings that make this version flush new objects. Unflushed, a power cut would damage the repository. */
  flushing: string[];
  /** The certificates that an embedded git brings along. */
  certificates?: string;
}

type Version = Record<'major' | 'minor', number>;

const OLDEST: Version = { major: 2, minor: 25 };
/** Earlier versions ignore `core.fsync`, and later ones warn of the setting that it replaced. */
const FIRST_WITH_FSYNC: Version = { major: 2, minor: 36 };
/** What a calling git or shell may have set, and which would aim our commands elsewhere or print their secrets. */
const INHERITED =
  /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY|CONFIG|NAMESPACE|PREFIX|TRACE.*|CURL_VERBOSE|\w+_PATHSPECS)$|^ROCKPOOL_(GIT_TOKEN|AI_KEY)$/;

const SETTINGS = {
  // Failures are told apart by their English text.
  LC_ALL: 'C',
  LANGUAGE: '',
  GIT_TERMINAL_PROMPT: '0',
  GIT_ASKPASS: '',
  // With no terminal, ssh would ask in a window. BatchMode reaches neither a jump host nor the user's own ssh command.
  SSH_ASKPASS_REQUIRE: 'never',
  GCM_INTERACTIVE: 'never',
  GIT_OPTIONAL_LOCKS: '0',
};

/** It is run as a shell would run it: dugite's set-up would aim it at settings and templates that it may not have. */
function systemGit(env: NodeJS.ProcessEnv): Omit<GitProgram, 'flushing'> {
  const name = process.platform === 'win32' ? 'git.exe' : 'git';
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const path = folders.map((folder) => resolve(folder, name)).find(isProgram);
  if (path === undefined) throw new RockpoolError('git-missing');
  return { path, env };
}

function embeddedGit(folder: string, inherited: NodeJS.ProcessEnv): Omit<GitProgram, 'flushing'> {
  // dugite would keep an inherited GIT_EXEC_PATH, which holds the parts of another git.
  const { env, gitLocation } = setupEnvironment({ LOCAL_GIT_DIRECTORY: folder, GIT_EXEC_PATH: '' }, inherited);
  const certificates = join(folder, 'ssl', 'cacert.pem');
  return { path: gitLocation, env, ...(existsSync(certificates) && { certificates }) };
}

function versionOf(path: string, env: NodeJS.ProcessEnv): Version {
  try {
    const answer = execFileSync(path, ['--version'], { env, encoding: 'utf8', stdio: 'pipe', windowsHide: true });
    const [, major, minor] = /(\d+)\.(\d+)/.exec(answer) ?? [];
    return { major: Number(major), minor: Number(minor) };
  } catch {
    throw new RockpoolError('git-missing');
  }
}

const isBefore = (a: Version, b: Version): boolean => (a.major - b.major || a.minor - b.minor) < 0;
const nameOf = ({ major, minor }: Version): string => `${major}.${minor}`;

/** The git in `embedded` if there is one, and else the system's. */
export function findGit(embedded?: string): GitProgram {
  const inherited = Object.entries(process.env).filter(([name]) => !INHERITED.test(name));
  const env = { ...Object.fromEntries(inherited), ...SETTINGS };
  const hasEmbedded = embedded !== undefined && existsSync(resolveGitBinary(embedded));
  const program = hasEmbedded ? embeddedGit(embedded, env) : systemGit(env);
  const version = versionOf(program.path, program.env);
  if (isBefore(version, OLDEST))
    throw new RockpoolError('git-too-old', { version: nameOf(version), oldest: nameOf(OLDEST) });
  const flushing = isBefore(version, FIRST_WITH_FSYNC)
    ? ['core.fsyncObjectFiles=true']
    : ['core.fsync=committed', 'core.fsyncMethod=batch'];
  return { ...program, flushing };
}
