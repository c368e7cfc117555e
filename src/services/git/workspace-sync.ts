import { setTimeout as sleep } from 'node:timers/promises';
import { filter, firstValueFrom, of, Subject, timeout } from 'rxjs';
import type { Depth, Progress, SyncOutcome } from '../../contracts/git-thread.ts';
import type { SyncStatus } from '../../contracts/git.ts';
import type { SubWikiInfo, Workspace } from '../../contracts/workspaces.ts';
import { backoffDelay } from '../../domain/backoff.ts';
import { RockpoolError, toErrorData, wordError, type ErrorData } from '../../domain/errors.ts';
import { translateError } from '../../localization/translator.ts';
import { deviceIdOf } from '../../storage/device.ts';
import { findGitFolder } from '../../storage/git-folder.ts';
import type { Analytics } from '../analytics/analytics.ts';
import type { Notifications } from '../app/notifications.ts';
import type { Preferences } from '../preferences/preferences.ts';
import type { SearchThread } from '../search/search-thread.ts';
import type { Secrets } from '../secrets/secrets.ts';
import type { Wikis } from '../wikis/wikis.ts';
import type { ViewAddress, Views } from '../windows/views.ts';
import type { Windows } from '../windows/windows.ts';
import type { Workspaces } from '../workspaces/workspaces.ts';
import type { Logger } from '../logs/logs.ts';
import type { Models } from '../models.ts';
import { loginFor, runFolder, surveyFolders, tokenName, wordingIn, type Survey } from './folders.ts';
import type { GitSettings } from './git-settings.ts';
import type { GitThread } from './git-thread.ts';
import { IndexWatch } from './index-watch.ts';
import { modelSubject } from './model-subject.ts';
import { Surveys } from './surveys.ts';
import { reasonFor, stateOf } from './sync-state.ts';

export interface SyncParts {
  analytics: Analytics;
  notifications: Notifications;
  preferences: Preferences;
  secrets: Secrets;
  views: Views;
  wikis: Wikis;
  windows: Windows;
  workspaces: Workspaces;
  searchThread: SearchThread;
  gitThread: GitThread;
  gitSettings: GitSettings;
  models: Pick<Models, 'text'>;
  log: Logger;
}

/** Why a run was started. `backup` and `quit` leave the remote alone, and `retry` follows a run that found it away. */
export type Occasion = 'manual' | 'startup' | 'interval' | 'plugin' | 'backup' | 'quit' | 'retry';

const RETRY = { firstMs: 15_000, longestMs: 600_000 };
const SETTLE_PATIENCE_MS = 10_000;
/** A wiki may run with no view. */
const VIEW_PATIENCE_MS = 3000;

/** One workspace's backups and syncs, one at a time, and what is known of its folders. */
export class WorkspaceSync {
  readonly changed$ = new Subject<void>();
  readonly #id: string;
  readonly #parts: SyncParts;
  readonly #surveys = new Surveys(
    (depth) => this.#look(depth),
    () => this.changed$.next(),
  );
  /** Why the last run failed, by folder. `isRemote` is set if it was a sync, whose failure a mere backup does not end. */
  readonly #failures = new Map<string, { error: ErrorData; isRemote: boolean }>();
  #queue: Promise<unknown> = Promise.resolve();
  readonly #waiting = new Map<Occasion, Promise<void>>();
  #controller = new AbortController();
  #progress: Progress | null = null;
  #syncedAt: number | null = null;
  #retries = 0;
  #retryTimer: NodeJS.Timeout | undefined;
  #isStopped = false;
  /** A run of this app's own ends with a survey anyway. */
  readonly #watch = new IndexWatch(() => void (this.#progress ?? this.survey()));

  constructor(workspaceId: string, parts: SyncParts) {
    this.#id = workspaceId;
    this.#parts = parts;
  }

  /** The wiki, then its sub-wikis. */
  get folders(): (Workspace | SubWikiInfo)[] {
    const { workspaces } = this.#parts;
    return [workspaces.get(this.#id), ...workspaces.subWikisOf(this.#id)];
  }

  get status(): SyncStatus | null {
    const { workspaces, wikis, secrets, gitSettings } = this.#parts;
    const workspace = workspaces.find(this.#id);
    const { latest: surveys, hasUncommitted } = this.#surveys;
    if (!surveys || !workspace || (hasUncommitted === undefined && !this.#progress)) return null;
    const { hasDeclinedOffer, declinedRemotes = [] } = gitSettings.choicesOf(this.#id);
    const folders = this.folders.flatMap(({ id, name, folder }) => {
      const survey = surveys.find(({ target }) => target.folder === folder);
      if (!survey) return [];
      const { facts, remote, proposedRemote } = survey;
      const mayAsk = !workspace.settings.readOnly && !declinedRemotes.includes(proposedRemote ?? '');
      // A missing folder has a banner of its own.
      const unreadable = survey.error?.code === 'folder-missing' ? null : survey.error;
      return {
        id,
        name,
        hasRepository: facts !== null,
        largerRepository: facts?.isNested ? facts.root : null,
        remote,
        proposedRemote: mayAsk ? proposedRemote : null,
        deviceId: deviceIdOf(folder),
        fileConflicts: facts?.fileConflicts ?? [],
        hasToken: remote !== null && secrets.has(tokenName(remote)),
        error: this.#failures.get(folder)?.error ?? unreadable,
      };
    });
    const errors = folders.flatMap(({ error }) => error ?? []);
    const hasConflicts =
      Boolean(wikis.statuses$.value[this.#id]?.health.conflicts.length) ||
      folders.some(({ fileConflicts }) => fileConflicts.length > 0);
    const mayOffer = !workspace.settings.readOnly && !hasDeclinedOffer && !this.#progress;
    return {
      state: stateOf(surveys, errors, this.#progress !== null, hasConflicts),
      folders,
      progress: this.#progress,
      syncedAt: this.#syncedAt,
      automation: gitSettings.automationOf(this.#id, surveys[0]),
      isOffered: mayOffer && surveys.some(({ facts, error }) => !facts && !error),
    };
  }

  survey(depth: Depth = 'files'): Promise<Survey[]> {
    return this.#surveys.take(depth);
  }

  /** Settles when the wiki is ready, or is not on its way to that. Until then it needs the machine more than git does. */
  async whenReady(): Promise<void> {
    const { wikis, views } = this.#parts;
    const isOurs = ({ workspaceId }: ViewAddress): boolean => workspaceId === this.#id;
    await wikis.whenLoaded(this.#id);
    if (wikis.statuses$.value[this.#id]?.phase !== 'running' || views.open.some(isOurs)) return;
    await firstValueFrom(views.ready$.pipe(filter(isOurs), timeout({ first: VIEW_PATIENCE_MS, with: () => of(null) })));
  }

  async surveyOnce(): Promise<void> {
    // With no repository there is no work, and the offer of one need not move the page later.
    if (this.folders.some(({ folder }) => findGitFolder(folder))) await this.whenReady();
    if (!this.#surveys.hasAskedForFiles && !this.#isStopped) await this.survey();
  }

  /** More edits cannot make a wiki that has changed look any different, and a survey under way may find that it has. */
  async noticeEdit(): Promise<void> {
    if (!this.#surveys.hasAskedForFiles) return this.surveyOnce();
    await this.#surveys.idle();
    if (!this.#surveys.hasUncommitted && !this.#isStopped) await this.survey();
  }

  requireWritable(): void {
    const { name, settings } = this.#parts.workspaces.get(this.#id);
    if (settings.readOnly) throw new RockpoolError('workspace-read-only', { name });
  }

  /** Runs a task when those before it are over. Its signal is aborted by a cancel. */
  enqueue<T>(task: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const { signal } = this.#controller;
    const result = this.#queue.then(() => task(signal));
    this.#queue = result.catch(() => undefined);
    return result;
  }

  /** Joins a run for the same occasion that has not begun. A failure goes into the status. */
  run(occasion: Occasion): Promise<void> {
    const waiting =
      this.#waiting.get(occasion) ??
      this.enqueue(async (signal) => {
        this.#waiting.delete(occasion);
        await this.runNow(occasion, signal);
      });
    this.#waiting.set(occasion, waiting);
    return waiting;
  }

  /** For a task that has its turn. Gives the failures of this run. `named` words the commit in one folder, and no other. */
  async runNow(
    occasion: Occasion,
    signal: AbortSignal,
    named?: { folder: string; subject: string },
  ): Promise<ErrorData[]> {
    const { workspaces, analytics, gitSettings } = this.#parts;
    if (
      signal.aborted ||
      (this.#isStopped && occasion !== 'quit') ||
      workspaces.find(this.#id)?.settings.readOnly !== false
    )
      return [];
    if (occasion !== 'quit') await this.#flushSaves();
    // On the other occasions, the backup finds out by itself what there is to commit.
    const needsFiles =
      occasion === 'interval' || occasion === 'quit' || gitSettings.preferences$.value.modelWritesMessages;
    const due = (await this.survey(needsFiles ? 'files' : 'settings')).flatMap((survey) => {
      const mode = this.#modeFor(occasion, survey);
      return mode ? [{ survey, withRemote: mode === 'sync' }] : [];
    });
    if (due.length === 0) return [];
    const isCounted = due.some(({ withRemote }) => withRemote) && occasion !== 'retry';
    const trigger = isCounted && occasion !== 'backup' && occasion !== 'quit' ? occasion : undefined;
    if (trigger) analytics.track('sync.triggered', { trigger });

    const outcomes: SyncOutcome[] = [];
    const errors: ErrorData[] = [];
    try {
      this.#show({ step: 'committing' });
      for (const { survey, withRemote } of due) {
        const subject = named?.folder === survey.target.folder ? named.subject : undefined;
        await this.#runFolder(survey, withRemote, occasion, signal, subject).then(
          (outcome) => outcomes.push(outcome),
          (error: unknown) => errors.push(this.#fail(survey.target.folder, toErrorData(error), withRemote)),
        );
      }
      if (errors.length === 0 && due.some(({ withRemote }) => withRemote)) this.#syncedAt = Date.now();
      const wasEventful = errors.length > 0 || outcomes.some(({ committed, pulled }) => committed || pulled);
      const isKnownClean = !wasEventful && this.#surveys.hasUncommitted === false && !this.#watch.hasChanged;
      if (occasion !== 'quit') await this.survey(isKnownClean ? 'settings' : 'files');
    } finally {
      this.#show(null);
    }
    this.#planRetry();
    const [failure] = errors;
    if (trigger && failure && !signal.aborted) analytics.track('sync.failed', { trigger, reason: reasonFor(failure) });
    if (trigger && !failure) {
      analytics.track('sync.completed', {
        trigger,
        pulled: outcomes.some(({ pulled }) => pulled),
        pushed: outcomes.some(({ pushed }) => pushed),
        conflicts: outcomes.flatMap(({ conflicts, keptFiles }) => [...conflicts, ...keptFiles]).length,
      });
    }
    return errors;
  }

  /** Gives a repository to each folder that has none. A wiki that `isNew` gets its own even inside a larger one. */
  start(isNew = false): Promise<void> {
    return this.enqueue(async (signal) => {
      try {
        this.#show({ step: 'committing' });
        for (const { target, facts, error } of await this.survey('settings')) {
          if ((!facts || isNew) && !error) await this.#parts.gitThread.use(({ repository }) => repository.init(target));
        }
        await this.runNow('backup', signal);
      } finally {
        this.#show(null);
      }
    });
  }

  /** For when the cause of a folder's failure has been changed. */
  forgetFailure(folder: string): void {
    this.#failures.delete(folder);
    this.changed$.next();
  }

  /** Ends the run under way, and drops those that wait. */
  cancel(): void {
    this.#controller.abort();
    this.#controller = new AbortController();
    this.#waiting.clear();
  }

  /** From now on, only the backup on quitting runs. */
  stop(): void {
    this.#isStopped = true;
    this.#watch.follow([]);
    this.changed$.complete();
    clearTimeout(this.#retryTimer);
    this.cancel();
  }

  async #look(depth: Depth): Promise<Survey[]> {
    const { workspaces, gitThread, gitSettings } = this.#parts;
    const workspace = workspaces.find(this.#id);
    if (!workspace) return [];
    if (depth === 'files' && !this.#isStopped) this.#watch.follow(this.folders.map(({ folder }) => folder));
    const surveys = await surveyFolders(gitThread, workspace.folder, workspaces.subWikisOf(this.#id), depth);
    if (surveys[0]) gitSettings.keepSwitchedOff(this.#id, surveys[0]);
    return surveys;
  }

  #show(progress: Progress | null): void {
    this.#progress = progress;
    this.changed$.next();
  }

  async #flushSaves(): Promise<void> {
    const { views, wikis } = this.#parts;
    await views.flush({ workspaceId: this.#id });
    if (wikis.statuses$.value[this.#id]?.phase !== 'running') return;
    // A wiki that is stuck or has crashed must not keep what is on disk from being backed up.
    const settled = wikis
      .of(this.#id)
      .git.settle()
      .catch(() => undefined);
    await Promise.race([settled, sleep(SETTLE_PATIENCE_MS, undefined, { ref: false })]);
  }

  #modeFor(occasion: Occasion, survey: Survey): 'sync' | 'backup' | undefined {
    const { facts, remote, target } = survey;
    if (!facts) return undefined;
    const { backupOnInterval, syncOnInterval, syncOnStartup } = this.#parts.gitSettings.automationOf(this.#id, survey);
    const failure = this.#failures.get(target.folder);
    const wantsSync: Record<Occasion, boolean> = {
      manual: true,
      plugin: true,
      startup: syncOnStartup,
      interval: syncOnInterval,
      retry: failure !== undefined && reasonFor(failure.error) === 'offline',
      backup: false,
      quit: false,
    };
    if (remote !== null && wantsSync[occasion]) return 'sync';
    if (occasion === 'interval' || occasion === 'quit')
      return backupOnInterval && facts.hasUncommitted ? 'backup' : undefined;
    return occasion === 'startup' || occasion === 'retry' ? undefined : 'backup';
  }

  async #runFolder(
    survey: Survey,
    withRemote: boolean,
    occasion: Occasion,
    signal: AbortSignal,
    given?: string,
  ): Promise<SyncOutcome> {
    const { gitThread, secrets, gitSettings, preferences } = this.#parts;
    const { translator } = preferences;
    const { target } = survey;
    const asksModel = given === undefined && occasion !== 'quit' && gitSettings.preferences$.value.modelWritesMessages;
    const outcome = await runFolder(gitThread, survey, {
      withRemote,
      signal,
      wording: wordingIn(translator),
      subject: asksModel ? await modelSubject(this.#parts, this.#id, survey, translator.language, signal) : given,
      login: withRemote ? await loginFor(secrets, survey.remote) : null,
      onProgress: (progress) => this.#show(progress),
    });
    if (withRemote || !this.#failures.get(target.folder)?.isRemote || survey.remote === null)
      this.#failures.delete(target.folder);
    if (occasion === 'interval') await gitThread.use(({ repository }) => repository.tidy(target, signal));
    return outcome;
  }

  /** Notifies once of each new cause. Being offline is no news. */
  #fail(folder: string, error: ErrorData, isRemote: boolean): ErrorData {
    const { notifications, preferences, windows, workspaces, log } = this.#parts;
    const workspace = workspaces.find(this.#id);
    if (error.code === 'cancelled' || !workspace) return error;
    const isNews = this.#failures.get(folder)?.error.code !== error.code;
    this.#failures.set(folder, { error, isRemote });
    if (isNews) log('warn', `${folder} was not synced: ${wordError(error)}`);
    if (!isNews || reasonFor(error) === 'offline') return error;
    const { translator } = preferences;
    notifications.show(translator.t('git.failed', { name: workspace.name }), translateError(translator, error), () => {
      windows.showAndTell('main', { type: 'show', place: this.#id, command: 'syncStatus' });
    });
    return error;
  }

  #planRetry(): void {
    clearTimeout(this.#retryTimer);
    const isOffline = this.#failures.values().some(({ error }) => reasonFor(error) === 'offline');
    this.#retries = isOffline ? this.#retries + 1 : 0;
    if (!isOffline || this.#isStopped) return;
    const delay = backoffDelay(this.#retries - 1, RETRY.firstMs, RETRY.longestMs);
    this.#retryTimer = setTimeout(() => void this.run('retry'), delay).unref();
  }
}
