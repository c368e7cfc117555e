// What the app and `rockpool sync` do alike with a wiki's folders.
import type { i18n } from 'i18next';
import type { Depth, Job, Login, Progress, RepositoryFacts, SyncOutcome, Target } from '../../contracts/git-thread.ts';
import { toErrorData, type ErrorData } from '../../domain/errors.ts';
import { checkRemote, readRemote, type RemoteAddress } from '../../domain/git-remote.ts';
import { findGitFolder } from '../../storage/git-folder.ts';
import { requireFolder } from '../../storage/paths.ts';
import type { Secrets } from '../secrets/secrets.ts';
import { typedPath } from '../workspaces/list-folder.ts';
import { readTidgiConfig, type TidgiConfig } from '../workspaces/tidgi-config.ts';
import type { GitThread } from './git-thread.ts';

export interface Survey {
  target: Target;
  /** Null if it has no repository, or could not be looked at. */
  facts: RepositoryFacts | null;
  /** The remote in git's own settings. No other address is ever contacted. */
  remote: string | null;
  /** Where a file in the folder says to sync, if git has no remote. Anybody may have written that file. */
  proposedRemote: string | null;
  tidgi: TidgiConfig;
  error: ErrorData | null;
}

export function typedRemote(address: string): RemoteAddress {
  const remote = checkRemote(address);
  return remote.kind === 'path' && !remote.url.startsWith('file://')
    ? { ...remote, url: typedPath(remote.url) }
    : remote;
}

/** A token belongs to an address, so that a change of remote never sends it to another server. */
export const tokenName = (url: string): string => `git ${url}`;

export async function loginFor(secrets: Pick<Secrets, 'get'>, url: string | null): Promise<Login> {
  const token = url !== null && readRemote(url).kind === 'http' ? await secrets.get(tokenName(url)) : undefined;
  return url !== null && token !== undefined ? { url, token } : null;
}

export function wordingIn({ t }: i18n): Job['wording'] {
  return {
    added: t('git.message.added'),
    edited: t('git.message.edited'),
    renamed: t('git.message.renamed'),
    deleted: t('git.message.deleted'),
    merged: t('git.message.merged'),
  };
}

export async function surveyOne(thread: GitThread, target: Target, depth: Depth = 'settings'): Promise<Survey> {
  const survey: Survey = { target, facts: null, remote: null, proposedRemote: null, tidgi: {}, error: null };
  try {
    requireFolder(target.folder);
    if (findGitFolder(target.folder) === undefined) return survey;
    const facts = (survey.facts = await thread.use(({ repository }) => repository.inspect(target, depth)));
    survey.remote = facts?.remote ?? null;
    const { gitUrl } = (survey.tidgi = readTidgiConfig(target.folder));
    if (gitUrl && facts?.remote === null && !facts.isNested && !facts.wasRemoteRemoved)
      survey.proposedRemote = typedRemote(gitUrl).url;
    return survey;
  } catch (error) {
    return { ...survey, error: toErrorData(error) };
  }
}

/** Looks at a wiki and then its sub-wikis. A sub-wiki in the wiki's repository counts as having none: it is private. */
export async function surveyFolders(
  thread: GitThread,
  folder: string,
  subWikis: { folder: string }[],
  depth: Depth = 'settings',
): Promise<Survey[]> {
  const surveys = [await surveyOne(thread, { folder, isSubWiki: false }, depth)];
  for (const subWiki of subWikis) {
    const survey = await surveyOne(thread, { folder: subWiki.folder, isSubWiki: true }, depth);
    const isShared = survey.facts !== null && findGitFolder(subWiki.folder) === findGitFolder(folder);
    surveys.push(isShared ? { ...survey, facts: null, remote: null, proposedRemote: null } : survey);
  }
  return surveys;
}

export interface FolderRun extends Pick<Job, 'wording' | 'subject'> {
  /** Without it, the folder is only backed up. */
  withRemote: boolean;
  login: Login;
  signal: AbortSignal;
  onProgress(progress: Progress): void;
}

export function runFolder(thread: GitThread, { target }: Survey, run: FolderRun): Promise<SyncOutcome> {
  const job = { ...target, wording: run.wording, subject: run.subject };
  return thread.use(async ({ repository }) => {
    const watching = repository
      .progress$(target.folder)
      .subscribe({ next: (progress) => run.onProgress(progress), error: () => undefined });
    try {
      if (!run.withRemote) return await repository.backUp(job, run.signal);
      return await repository.sync(job, run.login, run.signal);
    } finally {
      watching.unsubscribe();
    }
  });
}
