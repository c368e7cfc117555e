// Real repositories for tests: a bare remote, and devices that sync with it.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import english from '../../localization/en/git.json' with { type: 'json' };
import type { Job, Login, SyncOutcome } from '../contracts/git-thread.ts';
import type { Fields } from '../domain/fields.ts';
import { findGit, type GitProgram } from '../threads/git/find-git.ts';
import { parseFile, type NoteFile } from '../threads/git/note-files.ts';
import type { Context } from '../threads/git/repository.ts';
import { sync } from '../threads/git/sync.ts';
import { filesUnder, putWiki } from './files.ts';

/** A machine on which git has never been set up: no identity, and no credential helper. */
export const PLAIN_GIT = { GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: '1' };

let program: GitProgram | undefined;
export function testContext(): Context {
  program ??= findGit();
  return { program: { ...program, env: { ...program.env, ...PLAIN_GIT } } };
}

/** Git as the user would run it in a terminal. */
export function gitIn(folder: string, ...args: string[]): string {
  const identity = ['-c', 'user.name=Tester', '-c', 'user.email=tester@example.com'];
  const options = { cwd: folder, env: { ...process.env, ...PLAIN_GIT }, encoding: 'utf8', stdio: 'pipe' } as const;
  return execFileSync('git', [...identity, ...args], options).trimEnd();
}

export function initIn(folder: string, ...options: string[]): string {
  mkdirSync(folder, { recursive: true });
  gitIn(folder, 'init', '-q', '--template=', '-b', 'main', ...options);
  return folder;
}

export const makeRemote = (folder: string, branch = 'main'): string => initIn(folder, '--bare', '-b', branch);

/** A wiki that is a repository with this remote, and has no commit yet. */
export function makeDevice(
  folder: string,
  remote: string,
  files: Record<string, string | Buffer> = {},
  branch = 'main',
): string {
  gitIn(initIn(putWiki(folder, files), '-b', branch), 'remote', 'add', 'origin', remote);
  return folder;
}

export function cloneDevice(folder: string, remote: string): string {
  gitIn(join(folder, '..'), 'clone', '-q', '--template=', remote, folder);
  return folder;
}

export const jobFor = (folder: string): Job => ({ folder, isSubWiki: false, wording: english.message });

export const syncDevice = (folder: string, extra: Partial<Context> = {}, login: Login = null): Promise<SyncOutcome> =>
  sync({ ...testContext(), ...extra }, jobFor(folder), login);

/** Two devices that hold the same wiki. */
export async function twoDevices(
  root: string,
  files: Record<string, string | Buffer>,
): Promise<Record<'a' | 'b' | 'remote', string>> {
  const remote = makeRemote(join(root, 'remote.git'));
  const a = makeDevice(join(root, 'a'), remote, files);
  await syncDevice(a);
  return { a, b: cloneDevice(join(root, 'b'), remote), remote };
}

export function noteFilesOf(folder: string): NoteFile[] {
  const names = filesUnder(join(folder, 'tiddlers')).map((name) => `tiddlers/${name}`);
  const read = (name: string): Buffer | undefined =>
    names.includes(name) ? readFileSync(join(folder, name)) : undefined;
  return names.flatMap((name) => parseFile(name, '', read(name), read(`${name}.meta`)) ?? []);
}

/** A wiki's notes by title. It throws if two files hold one title. */
export function notesOf(folder: string): Record<string, Fields> {
  const notes = noteFilesOf(folder).flatMap(({ parsed }) => parsed.notes);
  const byTitle = Object.fromEntries(notes.map((note) => [note.title, note]));
  if (Object.keys(byTitle).length < notes.length)
    throw new Error(
      `A title is held twice: ${notes
        .map(({ title }) => title)
        .sort()
        .join(', ')}`,
    );
  return byTitle;
}

export const textsOf = (folder: string): Record<string, string | undefined> =>
  Object.fromEntries(Object.values(notesOf(folder)).map(({ title, text }) => [title, text]));
