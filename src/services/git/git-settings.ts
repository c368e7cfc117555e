import { BehaviorSubject } from 'rxjs';
import { z } from 'zod';
import { automationSchema, gitPreferenceSchemas, type Automation, type GitPreferences } from '../../contracts/git.ts';
import type { AppStore } from '../store/app-store.ts';
import type { Survey } from './folders.ts';

const PREFERENCES_KEY = 'git.v1';
const preferencesSchema = z.object(gitPreferenceSchemas);
const choicesSchema = automationSchema
  .extend({ hasDeclinedOffer: z.boolean(), declinedRemotes: z.array(z.string()) })
  .partial();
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

  /** Takes what TidGi's file turns off as the user's choice, since a sync could rewrite the file to turn it on. */
  keepSwitchedOff(workspaceId: string, { tidgi }: Survey): void {
    const choices = this.choicesOf(workspaceId);
    for (const key of automationSchema.keyof().options)
      if (tidgi[key] === false && choices[key] === undefined) this.choose(workspaceId, { [key]: false });
  }

  /** Only the user turns anything on in a larger repository, which holds other work too. A file can only turn it off. */
  automationOf(workspaceId: string, survey: Survey | undefined): Automation {
    const choices = this.choicesOf(workspaceId);
    const decide = (key: keyof Automation): boolean =>
      choices[key] ?? (survey?.tidgi[key] !== false && !survey?.facts?.isNested);
    return {
      backupOnInterval: decide('backupOnInterval'),
      syncOnInterval: decide('syncOnInterval'),
      syncOnStartup: decide('syncOnStartup'),
    };
  }
}
