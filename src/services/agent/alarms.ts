import { Cron } from 'croner';
import { randomUUID } from 'node:crypto';
import { BehaviorSubject, Subject } from 'rxjs';
import { z } from 'zod';
import { alarmSchema, type Alarm } from '../../contracts/agent-messages.ts';
import { refusal } from '../../domain/agent/refusal.ts';
import type { AppStore } from '../store/app-store.ts';

const KEY = 'agent.alarms';
const MOST_ALARMS = 100;
const storedSchema = z.object({ version: z.literal(1), alarms: z.array(alarmSchema) });

/** The alarms that agents have set. They are in the app's own database, so a launch need not open the conversations. */
export class Alarms {
  readonly list$: BehaviorSubject<Alarm[]>;
  readonly #store: AppStore;
  /** An alarm stays until it is cancelled, so whoever listens cancels those that it has delivered. */
  readonly rang$ = new Subject<void>();
  #timer: { stop(): void } | undefined;
  #isStopped = false;

  constructor(store: AppStore) {
    this.#store = store;
    this.list$ = new BehaviorSubject(store.get(KEY, storedSchema)?.alarms ?? []);
    this.#schedule();
    if (this.due.length > 0) setImmediate(() => this.#ring());
  }

  get due(): Alarm[] {
    return this.#isStopped ? [] : this.list$.value.filter(({ at }) => at <= Date.now());
  }

  /** Gives its id. */
  set(alarm: Omit<Alarm, 'id'>): string {
    if (this.list$.value.length >= MOST_ALARMS) throw refusal(`There are ${MOST_ALARMS} alarms already.`);
    const id = randomUUID().slice(0, 8);
    this.#save([...this.list$.value, { ...alarm, id }].sort((a, b) => a.at - b.at));
    return id;
  }

  cancel(matches: (alarm: Alarm) => boolean): void {
    if (this.list$.value.some(matches)) this.#save(this.list$.value.filter((alarm) => !matches(alarm)));
  }

  stop(): void {
    this.#isStopped = true;
    this.#timer?.stop();
  }

  #save(alarms: Alarm[]): void {
    this.#store.set(KEY, { version: 1, alarms });
    this.list$.next(alarms);
    this.#schedule();
    if (this.due.length > 0) setImmediate(() => this.#ring());
  }

  #ring(): void {
    this.#schedule();
    if (this.due.length > 0) this.rang$.next();
  }

  #schedule(): void {
    this.#timer?.stop();
    const next = this.list$.value.find(({ at }) => at > Date.now());
    if (!next || this.#isStopped) return;
    // Croner counts whole seconds and follows the wall clock, which a plain timer does not do across sleep.
    const time = new Date(Math.ceil(Math.max(next.at, Date.now() + 100) / 1000) * 1000);
    this.#timer = new Cron(time, { unref: true }, () => this.#ring());
  }
}
