import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { BehaviorSubject, combineLatest, skip } from 'rxjs';
import { z } from 'zod';
import type { AnalyticsState, SentEvent } from '../../contracts/settings.ts';
import { backoffDelay } from '../../domain/backoff.ts';
import type { Preferences } from '../preferences/preferences.ts';
import type { Secrets } from '../secrets/secrets.ts';
import type { AppStore } from '../store/app-store.ts';
import { allowedProperties, pluginEvent, type EventName, type EventProperties, type Properties } from './events.ts';
import { postEvent, trackBody, trackUrl } from './rybbit.ts';

export const QUEUE_LIMIT = 100;
const SHOWN_REQUESTS = 200;
const KEY = 'analytics';
const DISCLOSURE = 'analytics-disclosure-seen';
const USER_ID = 'analytics-user-id';

/** Sends events to the user's own Rybbit, and only while it is turned on and fully set up. */
export class Analytics {
  readonly state$: BehaviorSubject<AnalyticsState>;
  readonly #store: AppStore;
  readonly #preferences: Preferences;
  readonly #secrets: Secrets;
  readonly #firstRetryMs: number;
  #queue: { name: string; properties: Properties }[] = [];
  #sent: SentEvent[] = [];
  #sender: AbortController | undefined;
  #hasKey: boolean;
  #hasSeenDisclosure: boolean;

  constructor(store: AppStore, preferences: Preferences, secrets: Secrets, firstRetryMs = 5000) {
    this.#store = store;
    this.#preferences = preferences;
    this.#secrets = secrets;
    this.#firstRetryMs = firstRetryMs;
    this.#hasKey = secrets.has(KEY);
    this.#hasSeenDisclosure = store.get(DISCLOSURE, z.boolean()) ?? false;
    this.state$ = new BehaviorSubject(this.#state());
    const watch$ = preferences.watch$.bind(preferences);
    combineLatest([watch$('analyticsEnabled'), watch$('analyticsHost'), watch$('analyticsSiteId')])
      .pipe(skip(1))
      .subscribe(() => this.#settingsChanged());
    watch$('theme')
      .pipe(skip(1))
      .subscribe((theme) => this.track('theme.changed', { theme }));
  }

  get #isOn(): boolean {
    const { analyticsEnabled, analyticsHost, analyticsSiteId } = this.#preferences.values;
    return analyticsEnabled && analyticsHost !== '' && analyticsSiteId !== '' && this.#hasKey;
  }

  track<Name extends EventName>(name: Name, properties: EventProperties<Name>): void {
    this.#enqueue(name, allowedProperties(name, properties));
  }

  /** Throws for a bad name, whether or not analytics is on. */
  trackPluginEvent(pluginId: string, eventName: string, given: unknown): void {
    const { name, properties } = pluginEvent(pluginId, eventName, given);
    this.#enqueue(name, properties);
  }

  async setKey(key: string | null): Promise<void> {
    await this.#secrets.set(KEY, key);
    this.#hasKey = key !== null;
    this.#settingsChanged();
  }

  dismissDisclosure(): void {
    this.#store.set(DISCLOSURE, true);
    this.#hasSeenDisclosure = true;
    this.track('analytics.disclosure_dismissed', {});
    this.#publish();
  }

  /** Drops what has not been sent. */
  stop(): void {
    this.#queue = [];
    this.#sender?.abort();
    this.#sender = undefined;
  }

  /** Events that waited for one destination do not go to another. */
  #settingsChanged(): void {
    this.stop();
    this.track('preferences.analytics_updated', { enabled: true });
    this.#publish();
  }

  #enqueue(name: string, properties: Properties): void {
    if (!this.#isOn) return;
    this.#queue = [...this.#queue, { name, properties }].slice(-QUEUE_LIMIT);
    this.#publish();
    if (this.#sender) return;
    this.#sender = new AbortController();
    this.#sendAll(this.#sender.signal).catch(() => undefined);
  }

  async #sendAll(signal: AbortSignal): Promise<void> {
    const key = await this.#secrets.get(KEY);
    let failures = 0;
    for (let event = this.#queue[0]; event && key && !signal.aborted; event = this.#queue[0]) {
      const { analyticsHost, analyticsSiteId } = this.#preferences.values;
      const url = trackUrl(analyticsHost);
      const body = trackBody(analyticsSiteId, this.#userId(), event.name, event.properties);
      const status = await postEvent(url, key, body, signal);
      this.#sent = [{ at: Date.now(), url, body, status }, ...this.#sent].slice(0, SHOWN_REQUESTS);
      const mayPassLater = status === null || status === 429 || status >= 500;
      if (!mayPassLater) this.#queue = this.#queue.filter((other) => other !== event);
      this.#publish();
      failures = mayPassLater ? failures + 1 : 0;
      if (mayPassLater)
        await sleep(backoffDelay(failures - 1, this.#firstRetryMs, 600_000), null, { signal, ref: false });
    }
    if (!signal.aborted) this.#sender = undefined;
  }

  /** Random, and made only when the first event is sent. */
  #userId(): string {
    const known = this.#store.get(USER_ID, z.string());
    const id = known ?? randomUUID();
    if (known === undefined) this.#store.set(USER_ID, id);
    return id;
  }

  #state(): AnalyticsState {
    const hasSeenDisclosure = this.#hasSeenDisclosure;
    return {
      hasKey: this.#hasKey,
      isSending: this.#isOn,
      hasSeenDisclosure,
      queued: this.#queue.length,
      sent: this.#sent,
    };
  }

  #publish(): void {
    this.state$.next(this.#state());
  }
}
