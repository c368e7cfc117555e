// A sync for the command line, which may run beside the app and so only reads the app's data.
import Database from 'better-sqlite3';
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Progress, SyncOutcome } from '../../contracts/git-thread.ts';
import { RockpoolError, toErrorData, type ErrorData } from '../../domain/errors.ts';
import { createTranslator } from '../../localization/translator.ts';
import { realPath } from '../../storage/paths.ts';
import { readWikiFolders } from '../../storage/wiki-info.ts';
import { Logs, type Logger } from '../logs/logs.ts';
import type { Places } from '../places.ts';
import { Secrets } from '../secrets/secrets.ts';
import { linkedSubWikis } from '../store/linked-sub-wikis.ts';
import { readTidgiConfig } from '../workspaces/tidgi-config.ts';
import { loginFor, runFolder, surveyFolders, wordingIn, type Survey } from './folders.ts';
import { GitThread } from './git-thread.ts';

export type FolderResult = Pick<Survey, 'target' | 'remote'> & ({ outcome: SyncOutcome } | { error: ErrorData });

export interface SyncOnceOptions {
  /** Used in place of a stored token, for the wiki's own server. */
  token: string | undefined;
  signal: AbortSignal;
  log: Logger;
  onProgress(folder: string, progress: Progress): void;
}

/** The app's setting for the folder, or else TidGi's. */
function isReadOnly(databasePath: string, folder: string): boolean {
  const db = existsSync(databasePath) ? new Database(databasePath, { readonly: true }) : undefined;
  try {
    const sql = `SELECT ifnull(settings ->> 'readOnly', 0) FROM workspaces WHERE folder = ? AND is_listed`;
    const own = db?.pragma('user_version', { simple: true }) ? db.prepare(sql).pluck().get(folder) : undefined;
    return Boolean(own ?? readTidgiConfig(folder).readOnlyMode);
  } finally {
    db?.close();
  }
}

const originOf = (url: string | null | undefined): string | undefined =>
  (url && /^https?:/.test(url) && URL.parse(url)?.origin) || undefined;

/** Syncs a wiki and the sub-wikis that the app has linked to it. One that fails does not stop the others. */
export async function* syncOnce(places: Places, path: string, options: SyncOnceOptions): AsyncGenerator<FolderResult> {
  const folder = realPath(path);
  const databasePath = join(places.data, 'rockpool.db');
  readWikiFolders(folder);
  const subWikis = linkedSubWikis(databasePath, folder);
  if (isReadOnly(databasePath, folder)) throw new RockpoolError('workspace-read-only', { name: basename(folder) });
  const logs = new Logs(places.logs);
  const secrets = new Secrets(places.data, undefined, logs);
  const thread = new GitThread(places, options.log);
  const wording = wordingIn(createTranslator('en'));
  try {
    const surveys = await surveyFolders(thread, folder, subWikis);
    const server = surveys.map(({ remote }) => originOf(remote)).find(Boolean);
    for (const survey of surveys) {
      const { target, remote, facts } = survey;
      const { token, signal } = options;
      try {
        if (!facts)
          throw RockpoolError.from(survey.error ?? { code: 'git-no-repository', details: { path: target.folder } });
        const login =
          token && remote && server && originOf(remote) === server
            ? { url: remote, token }
            : await loginFor(secrets, remote);
        const onProgress = (progress: Progress): void => options.onProgress(target.folder, progress);
        yield {
          target,
          remote,
          outcome: await runFolder(thread, survey, { withRemote: true, login, wording, signal, onProgress }),
        };
        await thread.use(({ repository }) => repository.tidy(target)).catch(() => undefined);
      } catch (error) {
        yield { target, remote, error: toErrorData(error) };
      }
    }
  } finally {
    await thread.close();
    await logs.close();
  }
}
