import { BehaviorSubject, distinctUntilChanged, filter, firstValueFrom, Observable, of, Subject, timeout } from 'rxjs';
import type { CloseRisk, ViewTrouble } from '../../contracts/wikis.ts';
import { CrashCount } from './crash-count.ts';

export interface PulseTiming {
  pingMs: number;
  /** How many pings in a row a page may miss. Counting pings, not seconds, lets the computer sleep. */
  missedPings: number;
}

const PULSE_TIMING: PulseTiming = { pingMs: 1000, missedPings: 6 };
/** Enough for a browser to end the process of a stuck frame that has been removed. */
const VACATE_MS = 2500;
const STUCK: ViewTrouble = { kind: 'stuck' };

/** A page that its host can see into. */
export interface HostedPage {
  /** Whether it stands still for a reason that it cannot tell itself, such as a debugger. */
  isExcused(): boolean;
}

/** Knows whether the view of one wiki in one window answers, has crashed or could not start. */
export class ViewHealth {
  readonly #whenLoaded: () => Promise<void>;
  readonly #timing: PulseTiming;
  readonly #changed$ = new BehaviorSubject<void>(undefined);
  readonly #beats$ = new Subject<CloseRisk | null>();
  /** The line to the page, while there is one. */
  #line:
    { ping(): void; isAsked?: boolean; waitsForUser?: boolean; failure?: ViewTrouble; stuck?: ViewTrouble } | undefined;
  #page: (HostedPage & { crashes: CrashCount; crash?: ViewTrouble }) | undefined;
  #isStuck = false;
  /** A page should have connected by now, and has not. */
  #isMissing = false;
  #signsOfLife = 0;

  constructor(whenLoaded: () => Promise<void>, timing = PULSE_TIMING) {
    this.#whenLoaded = whenLoaded;
    this.#timing = timing;
  }

  get isStuck(): boolean {
    return this.#isStuck;
  }

  get #trouble(): ViewTrouble | null {
    const crash = this.#page?.crash;
    if (crash?.kind === 'failed') return crash;
    return this.#line?.failure ?? (this.#isStuck ? (this.#line?.stuck ?? STUCK) : (crash ?? null));
  }

  /** Pings the page for as long as a window shows it. One that never gets as far as connecting is stuck too. */
  watch$(): Observable<ViewTrouble | null> {
    return new Observable<ViewTrouble | null>((subscriber) => {
      let [isDue, missed, signs] = [false, 0, this.#signsOfLife];
      void this.#whenLoaded().then(() => (isDue = true));
      const timer = setInterval(() => {
        const isExcused = (this.#line ? this.#line.waitsForUser : !isDue) === true || this.#page?.isExcused() === true;
        missed = isExcused || signs !== this.#signsOfLife ? 0 : missed + 1;
        signs = this.#signsOfLife;
        this.#isMissing = isDue && !this.#line;
        if (missed === this.#timing.missedPings) this.#setStuck(true);
        this.#ping();
      }, this.#timing.pingMs);
      subscriber.add(this.#changed$.subscribe(() => subscriber.next(this.#trouble)));
      return () => {
        clearInterval(timer);
        this.#setStuck(false);
      };
    }).pipe(distinctUntilChanged());
  }

  /** Asks the page itself what it would lose. */
  askForRisk(): Promise<CloseRisk | null> {
    const answer = firstValueFrom(
      this.#beats$.pipe(timeout({ first: this.#timing.pingMs, with: () => of('silent' as const) })),
    );
    this.#ping();
    return answer;
  }

  /** Settles when the last page here has gone. A browser would put a new frame into the process of a stuck one. */
  async whenVacant(): Promise<void> {
    const isVacant$ = this.#changed$.pipe(filter(() => !this.#line && !this.#isMissing));
    await firstValueFrom(isVacant$.pipe(timeout({ first: VACATE_MS, with: () => of(null) })));
  }

  /** For the page to listen to. */
  pings$(): Observable<null> {
    return new Observable((subscriber) => {
      const line = (this.#line = { ping: () => subscriber.next(null) });
      this.#isMissing = false;
      this.#noteLife();
      return () => {
        if (this.#line === line) this.#line = undefined;
        this.#changed$.next();
      };
    });
  }

  beat(hasUnsaved: boolean): void {
    if (this.#line) Object.assign(this.#line, { isAsked: false, waitsForUser: false });
    this.#noteLife();
    this.#beats$.next(hasUnsaved ? 'unsaved' : null);
  }

  waitsForUser(): void {
    if (this.#line) this.#line.waitsForUser = true;
    this.#noteLife();
  }

  runs(name: string | null): void {
    if (this.#line)
      this.#line.stuck = name === null ? STUCK : { ...STUCK, error: { code: 'module-running', details: { name } } };
  }

  failed(reason: string): void {
    if (this.#line) this.#line.failure = { kind: 'failed', error: { code: 'view-failed', details: { reason } } };
    this.#noteLife();
  }

  /** The host has made a new page at this address, which starts with a clean record. */
  adopt(page: HostedPage): void {
    this.#page = { ...page, crashes: new CrashCount() };
    this.#line = undefined;
    this.#noteLife();
  }

  /** Gives whether the host should load the page again. */
  crashed(reason: string): boolean {
    const page = this.#page;
    if (!page) return false;
    const mayReload = page.crashes.add();
    page.crash = mayReload
      ? { kind: 'reloaded', error: { code: 'view-crashed', details: { reason } } }
      : { kind: 'failed', error: { code: 'view-keeps-crashing', details: { reason } } };
    this.#noteLife();
    return mayReload;
  }

  /** Pings do not pile up in a page that stands still. */
  #ping(): void {
    if (!this.#line || this.#line.isAsked) return;
    this.#line.isAsked = true;
    this.#line.ping();
  }

  #noteLife(): void {
    this.#signsOfLife++;
    this.#setStuck(false);
  }

  #setStuck(isStuck: boolean): void {
    this.#isStuck = isStuck;
    this.#changed$.next();
  }
}
