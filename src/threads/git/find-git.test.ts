import { chmodSync, mkdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { putFile } from '../../testing/files.ts';
import { tempFolder } from '../../testing/temp-folder.ts';
import { remoteOptions } from './commands/connection.ts';
import { findGit, type GitProgram } from './find-git.ts';
import { readConfig } from './repository.ts';
import { lineOf, runGit } from './run-git.ts';

afterEach(() => void vi.unstubAllEnvs());

/** A folder with a `bin/git` that gives its version, and does `script` for any other command. */
function installGit(version: string, script = 'echo "$@"'): string {
  const prefix = tempFolder();
  const path = join(prefix, 'bin', 'git');
  putFile(path, `#!/bin/sh\ncase $1 in --version) echo git version ${version};; *) ${script};; esac\n`);
  chmodSync(path, 0o755);
  return prefix;
}

const outputOf = async (program: GitProgram): Promise<string> =>
  lineOf(await runGit(program, tempFolder(), ['status'], {}, undefined));

test('the system’s git is the first program of that name, and finds its own settings', async () => {
  const decoy = tempFolder();
  mkdirSync(join(decoy, 'git'));
  const prefix = installGit('2.45.0', 'echo "[$GIT_CONFIG_SYSTEM$GIT_TEMPLATE_DIR$PREFIX$GIT_CONFIG]"');
  for (const name of ['GIT_CONFIG_SYSTEM', 'GIT_TEMPLATE_DIR', 'PREFIX']) vi.stubEnv(name, undefined);
  vi.stubEnv('GIT_CONFIG', '/settings/of/another/repository');
  vi.stubEnv('PATH', [decoy, join(prefix, 'bin')].join(delimiter));
  expect(await outputOf(findGit())).toBe('[]');
});

test('an embedded git uses its own parts, and its certificates only if the user has named none', () => {
  const folder = installGit('2.45.0');
  putFile(join(folder, 'ssl', 'cacert.pem'), '');
  vi.stubEnv('GIT_EXEC_PATH', '/parts/of/another/git');
  vi.stubEnv('GIT_SSL_CAINFO', undefined);
  const program = findGit(folder);
  expect([program.env.GIT_EXEC_PATH, program.env.GIT_SSL_CAINFO]).toEqual([
    join(folder, 'libexec/git-core'),
    undefined,
  ]);
  const certificatesWith = (own: Record<string, string>): string[] | undefined =>
    remoteOptions({ program, config: new Map(Object.entries(own)) }, null, 'fetching').config?.filter((setting) =>
      setting.startsWith('http.sslCAInfo'),
    );
  expect(certificatesWith({})).toEqual([`http.sslCAInfo=${join(folder, 'ssl', 'cacert.pem')}`]);
  expect(certificatesWith({ 'http.sslcainfo': '/mine.pem' })).toEqual([]);
});

test.each([
  ['2.35.8', ['core.fsyncObjectFiles=true']],
  ['2.36.0', ['core.fsync=committed', 'core.fsyncMethod=batch']],
])('git %s is told to flush in the way that it knows', async (version, settings) => {
  expect((await outputOf(findGit(installGit(version)))).match(/core\.fsync\S+/g)).toEqual(settings);
});

test('a git that is too old is refused', () => {
  expect(() => findGit(installGit('2.24.4'))).toThrow('Git 2.24 is too old');
});

test('ssh is told never to ask in a window', async () => {
  vi.stubEnv('SSH_ASKPASS_REQUIRE', 'prefer');
  expect(await outputOf(findGit(installGit('2.45.0', 'echo $SSH_ASKPASS_REQUIRE')))).toBe('never');
});

test('a git that is killed while it lists the settings is a failure that names the signal', async () => {
  const program = findGit(installGit('2.45.0', 'kill -9 $$'));
  await expect(readConfig({ program }, tempFolder())).rejects.toMatchObject({
    code: 'git-failed',
    details: { reason: 'SIGKILL' },
  });
});
