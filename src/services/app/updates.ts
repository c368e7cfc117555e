import { BehaviorSubject, NEVER, switchMap, timer, type Subscription } from 'rxjs';
import gt from 'semver/functions/gt.js';
import parse from 'semver/functions/parse.js';
import { z } from 'zod';
import type { UpdateState } from '../../contracts/settings.ts';
import { describeIssue } from '../../domain/describe-issue.ts';
import { reasonOf } from '../../domain/errors.ts';
import type { Analytics } from '../analytics/analytics.ts';
import type { Preferences } from '../preferences/preferences.ts';

const FIRST_CHECK_MS = 30_000;
const DAY_MS = 24 * 60 * 60 * 1000;
const TIMEOUT_MS = 15_000;

const releaseSchema = z.object({
  tag_name: z.string(),
  html_url: z.url({ protocol: /^https?$/ }),
  draft: z.boolean().optional(),
  prerelease: z.boolean().optional(),
});

/** The newest finished release in a feed of GitHub's shape: a list of releases, or just the latest. */
async function fetchNewest(feed: string): Promise<{ version: string; url: string } | undefined> {
  const response = await fetch(feed, {
    headers: { Accept: 'application/json' },
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  const { data, error } = z.array(releaseSchema).safeParse([await response.json()].flat());
  if (error) throw new Error(describeIssue(error));
  return data
    .flatMap(({ tag_name: tag, html_url: url, draft, prerelease }) => {
      const parsed = parse(tag);
      return !parsed || draft || prerelease || parsed.prerelease.length > 0 ? [] : { version: parsed.version, url };
    })
    .sort((a, b) => (gt(a.version, b.version) ? -1 : 1))[0];
}

/** Looks for a newer release, daily and on request. It downloads nothing. Without a feed it is off. */
export class Updates {
  readonly state$: BehaviorSubject<UpdateState>;
  readonly #release: { feed: string | undefined; version: string };
  readonly #analytics: Analytics;
  readonly #schedule: Subscription;

  constructor(release: { feed: string | undefined; version: string }, preferences: Preferences, analytics: Analytics) {
    this.#release = release;
    this.#analytics = analytics;
    this.state$ = new BehaviorSubject<UpdateState>({ phase: release.feed ? 'unchecked' : 'off' });
    this.#schedule = preferences
      .watch$('checkForUpdates')
      .pipe(switchMap((isOn) => (isOn && release.feed ? timer(FIRST_CHECK_MS, DAY_MS) : NEVER)))
      .subscribe((round) => void this.check(round === 0 ? 'startup' : 'interval'));
  }

  async check(trigger: 'manual' | 'startup' | 'interval'): Promise<void> {
    const { feed, version } = this.#release;
    if (!feed || this.state$.value.phase === 'checking') return;
    this.state$.next({ phase: 'checking' });
    this.#analytics.track('updater.check_started', { trigger });
    try {
      const newest = await fetchNewest(feed);
      const isNewer = newest !== undefined && gt(newest.version, version);
      this.state$.next(isNewer ? { phase: 'available', ...newest } : { phase: 'current' });
      if (isNewer) this.#analytics.track('updater.update_available', { version: newest.version });
      else this.#analytics.track('updater.update_not_available', {});
    } catch (error) {
      const details = { url: feed, reason: reasonOf(error) };
      this.state$.next({ phase: 'failed', error: { code: 'update-check-failed', details } });
      this.#analytics.track('updater.check_failed', {});
    }
  }

  stop(): void {
    this.#schedule.unsubscribe();
  }
}
