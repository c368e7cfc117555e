import { BehaviorSubject } from 'rxjs';
import { z } from 'zod';
import { automationSchema, gitPreferenceSchemas, type Automation, type GitPreferences } from '../../contracts/git.ts';
import type { AppStore } from '../store/app-store.ts';
import type { Survey } from './folders.ts';

const PREFERENCES_KEY = 'git.v1';
const preferencesSchema = z.object(gitPreferenceSchemas);
const choicesSchema = automationSchema.extend({ hasDeclinedOffer: z.boolean() }).partial();
type Choices = z.infer<typeof choicesSchema>;

export class GitSettings {
  readonly preferences$: BehaviorSubject<GitPreferences>;
  readonly #store: AppStore;

  constructor(store: AppStore) {
    this.#store = store;
    this.preferences$ = new BehaviorSubject(
      store.get(PREFERENCES_KEY, preferencesSchema) ?? preferencesSchema.parse({}),
    );
  }

  setPreferences(change: Partial<GitPreferences>): void {
    const preferences = { ...this.preferences$.value, ...change };
    this.#store.set(PREFERENCES_KEY, preferences);
    this.preferences$.next(preferences);
  }

  choicesOf(workspaceId: string): Choices {
    return this.#store.get(`${PREFERENCES_KEY}.${workspaceId}`, choicesSchema) ?? {};
  }

  choose(workspaceId: string, change: Choices): void {
    this.#store.set(`${PREFERENCES_KEY}.${workspaceId}`, { ...this.choicesOf(workspaceId), ...change });
  }

  /** The user's choice, else TidGi's. A larger repository holds other work too, so there nothing happens unasked. */
  automationOf(workspaceId: string, survey: Survey | undefined): Automation {
    const choices = this.choicesOf(workspaceId);
    const decide = (key: keyof Automation): boolean => choices[key] ?? survey?.tidgi[key] ?? !survey?.facts?.isNested;
    return {
      backupOnInterval: decide('backupOnInterval'),
      syncOnInterval: decide('syncOnInterval'),
      syncOnStartup: decide('syncOnStartup'),
    };
  }
}
