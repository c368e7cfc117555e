// A sync for the command line, which may run beside the app and so only reads the app's data.
import { basename } from 'node:path';
import { fromEvent, takeUntil } from 'rxjs';
import type { Progress, SyncOutcome, Target } from '../../contracts/git-thread.ts';
import { hasCode, RockpoolError, toErrorData, type ErrorCode, type ErrorData } from '../../domain/errors.ts';
import { createTranslator } from '../../localization/translator.ts';
import { connectToApp } from '../instance/instance.ts';
import { Logs, type Logger } from '../logs/logs.ts';
import type { Places } from '../places.ts';
import { Secrets } from '../secrets/secrets.ts';
import { linkedWikiAt, readFromApp } from '../store/linked-sub-wikis.ts';
import { readTidgiConfig } from '../workspaces/tidgi-config.ts';
import { loginFor, runFolder, surveyFolders, tokenName, wordingIn, type FolderRun, type Survey } from './folders.ts';
import { GitThread } from './git-thread.ts';

export type FolderResult = Pick<Survey, 'target' | 'remote' | 'proposedRemote'> &
  ({ outcome: SyncOutcome } | { error: ErrorData });

export interface SyncOnceOptions {
  /** Used in place of a stored token, for the wiki's own server. */
  token: string | undefined;
  signal: AbortSignal;
  log: Logger;
  onProgress(folder: string, progress: Progress): void;
}

/** The app's setting for the folder, or else TidGi's. */
function isReadOnly(places: Places, folder: string): boolean {
  const sql = `SELECT json_quote(ifnull(settings ->> 'readOnly', 0)) FROM workspaces WHERE folder = ? AND is_listed`;
  return Boolean(readFromApp(places, sql, folder)[0] ?? readTidgiConfig(folder).readOnlyMode);
}

const originOf = (url: string | null | undefined): string | undefined =>
  (url && /^https?:/.test(url) && URL.parse(url)?.origin) || undefined;

/** Has the desktop app sync a folder, so that its token stays there. Undefined if the app is not running. */
async function syncInApp(
  places: Places,
  target: Target,
  run: Pick<FolderRun, 'signal' | 'onProgress'>,
): Promise<SyncOutcome | undefined> {
  const app = await connectToApp(places);
  if (!app) return undefined;
  let outcome: SyncOutcome | undefined;
  try {
    if (!run.signal.aborted) {
      const news$ = app.services.folder.sync$(target).pipe(takeUntil(fromEvent(run.signal, 'abort')));
      await news$.forEach((news) => ('progress' in news ? run.onProgress(news.progress) : (outcome = news.outcome)));
    }
  } finally {
    app.close();
  }
  if (!outcome) throw new RockpoolError('cancelled');
  return outcome;
}

/** With no app the folder is still backed up, and git's own credential helper may know a login. */
async function syncEncrypted(places: Places, thread: GitThread, survey: Survey, run: FolderRun): Promise<SyncOutcome> {
  const blame =
    (code: ErrorCode) =>
    (error: unknown): never => {
      throw hasCode(error, 'git-token-needed') ? new RockpoolError(code, { url: survey.remote ?? '' }) : error;
    };
  return (
    (await syncInApp(places, survey.target, run).catch(blame('git-token-locked'))) ??
    runFolder(thread, survey, run).catch(blame('git-token-needs-app'))
  );
}

/** Syncs a wiki and the sub-wikis that the app has linked to it. One that fails does not stop the others. */
export async function* syncOnce(places: Places, path: string, options: SyncOnceOptions): AsyncGenerator<FolderResult> {
  const { folder, subWikis } = linkedWikiAt(places, path);
  if (isReadOnly(places, folder)) throw new RockpoolError('workspace-read-only', { name: basename(folder) });
  const logs = new Logs(places.logs);
  const secrets = new Secrets(places.data, undefined, logs);
  const thread = new GitThread(places, options.log);
  const wording = wordingIn(createTranslator('en'));
  try {
    const surveys = await surveyFolders(thread, folder, subWikis);
    const server = surveys.map(({ remote }) => originOf(remote)).find(Boolean);
    for (const survey of surveys) {
      const { target, remote, proposedRemote, facts } = survey;
      const { token, signal } = options;
      const given = token && remote && server && originOf(remote) === server ? { url: remote, token } : null;
      try {
        if (!facts)
          throw RockpoolError.from(survey.error ?? { code: 'git-no-repository', details: { path: target.folder } });
        const onProgress = (progress: Progress): void => options.onProgress(target.folder, progress);
        const login = given ?? (await loginFor(secrets, remote));
        const run = { withRemote: true, login, wording, signal, onProgress };
        const isEncrypted = !login && remote !== null && secrets.needsDesktop(tokenName(remote));
        const outcome = await (isEncrypted
          ? syncEncrypted(places, thread, survey, run)
          : runFolder(thread, survey, run));
        yield { target, remote, proposedRemote, outcome };
        await thread.use(({ repository }) => repository.tidy(target)).catch(() => undefined);
      } catch (error) {
        yield { target, remote, proposedRemote, error: toErrorData(error) };
      }
    }
  } finally {
    await thread.close();
    await logs.close();
  }
}
