import type { i18n } from 'i18next';
import { BehaviorSubject, distinctUntilChanged, map, type Observable } from 'rxjs';
import type { z } from 'zod';
import { preferenceSchemas, type PreferenceState, type PreferenceValues } from '../../contracts/preferences.ts';
import { matchLanguage } from '../../domain/languages.ts';
import { sameJson } from '../../domain/same-json.ts';
import { createTranslator } from '../../localization/translator.ts';
import type { Host } from '../host.ts';
import type { AppStore } from '../store/app-store.ts';

const storedKey = (key: string): string => `preference.${key}`;

/** The user's preferences. Only those that were changed are stored, so that the rest follow their defaults. */
export class Preferences {
  readonly state$: BehaviorSubject<PreferenceState>;
  /** Speaks the active language by the time that `state$` tells of it. */
  readonly translator: i18n;
  readonly #store: AppStore;
  readonly #host: Pick<Host, 'languages'>;

  constructor(store: AppStore, host: Pick<Host, 'languages'>) {
    this.#store = store;
    this.#host = host;
    this.state$ = new BehaviorSubject(this.#read());
    this.translator = createTranslator(this.values.activeLanguage);
  }

  get values(): PreferenceState {
    return this.state$.value;
  }

  /** One preference: its value now, and then each new one. */
  watch$<Key extends keyof PreferenceState>(key: Key): Observable<PreferenceState[Key]> {
    return this.state$.pipe(
      map((state) => state[key]),
      distinctUntilChanged(sameJson),
    );
  }

  set(change: Partial<PreferenceValues>): void {
    this.#store.change(() => {
      for (const [key, value] of Object.entries(change)) this.#store.set(storedKey(key), value);
    });
    const state = this.#read();
    void this.translator.changeLanguage(state.activeLanguage);
    this.state$.next(state);
  }

  #read(): PreferenceState {
    const entries = Object.entries<z.ZodType>(preferenceSchemas).map(([key, schema]) => [
      key,
      schema.parse(this.#store.get(storedKey(key), schema)),
    ]);
    const values = Object.fromEntries(entries) as PreferenceValues;
    const activeLanguage = values.language === 'system' ? matchLanguage(this.#host.languages()) : values.language;
    return { ...values, activeLanguage };
  }
}
