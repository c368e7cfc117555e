import { BehaviorSubject } from 'rxjs';
import { z } from 'zod';
import { agentSettingsSchema, type AgentSettings, type AgentSettingsState } from '../../contracts/agent-settings.ts';
import { RockpoolError } from '../../domain/errors.ts';
import type { Secrets } from '../secrets/secrets.ts';
import type { AppStore } from '../store/app-store.ts';

export const SETTINGS_KEY = 'agent.settings';
const VERSION = 1;

export const DEFAULT_SETTINGS: AgentSettings = {
  providers: [],
  mcpServers: [],
  definitions: [],
  defaultModel: null,
  embeddingModel: null,
  retry: { attempts: 4, firstDelayMs: 1000, longestDelayMs: 30_000, multiplier: 2, timeoutSeconds: 120 },
  rules: {},
  privateHosts: [],
  openSubWikis: [],
};

export const secretNameOf = (id: string): string => `agent.${id}`;

/** A secret that cannot be decrypted is an error: without it, the provider would seem to refuse a good key. */
export async function readSecret(secrets: Secrets, settings: AgentSettings, id: string): Promise<string | undefined> {
  const stored = secretNameOf(id);
  const secret = await secrets.get(stored);
  if (secret !== undefined || !secrets.has(stored)) return secret;
  const name = [...settings.providers, ...settings.mcpServers].find((owner) => owner.id === id)?.name ?? id;
  throw new RockpoolError(secrets.needsDesktop(stored) ? 'agent-key-needs-app' : 'agent-key-locked', { name });
}

/** Settings that cannot be read are an error: falling back on the defaults would drop the user's deny rules. */
export function parseSettings(stored: unknown): AgentSettings {
  if (stored === undefined) return DEFAULT_SETTINGS;
  const settings = agentSettingsSchema.extend({ version: z.literal(VERSION) }).safeParse(stored).data;
  if (!settings) throw new RockpoolError('data-too-new', { path: 'rockpool.db' });
  return settings;
}

type ListName = 'providers' | 'mcpServers' | 'definitions';

/** The agent's settings, in the app's database. They are first read when something asks for them. */
export class StoredSettings {
  readonly #store: AppStore;
  readonly #secrets: Secrets;
  #state$: BehaviorSubject<AgentSettingsState> | undefined;

  constructor(store: AppStore, secrets: Secrets) {
    this.#store = store;
    this.#secrets = secrets;
  }

  get state$(): BehaviorSubject<AgentSettingsState> {
    return (this.#state$ ??= new BehaviorSubject(this.#read()));
  }

  get values(): AgentSettings {
    return this.state$.value;
  }

  secret(id: string): Promise<string | undefined> {
    return readSecret(this.#secrets, this.values, id);
  }

  set(change: Partial<AgentSettings>): void {
    const given = Object.entries(change).filter(([, value]) => value !== undefined);
    const next = agentSettingsSchema.parse({ ...this.values, ...Object.fromEntries(given) });
    const { providers, defaultModel, embeddingModel } = next;
    const models = providers.flatMap(({ id, models }) =>
      models.map((model) => ({ providerId: id, modelId: model.id })),
    );
    const chosen = models.find(
      (it) => it.providerId === defaultModel?.providerId && it.modelId === defaultModel.modelId,
    );
    this.#store.set(SETTINGS_KEY, {
      ...next,
      version: VERSION,
      defaultModel: chosen ?? models[0] ?? null,
      embeddingModel: providers.some(({ id }) => id === embeddingModel?.providerId) ? embeddingModel : null,
    });
    this.state$.next(this.#read());
  }

  /** A null secret stays as it is, and an empty one is forgotten. */
  async save<Name extends ListName>(
    name: Name,
    item: AgentSettings[Name][number],
    secret: string | null,
  ): Promise<void> {
    if (secret !== null) await this.#secrets.set(secretNameOf(item.id), secret.trim() || null);
    const list: { id: string }[] = this.values[name];
    const index = list.findIndex(({ id }) => id === item.id);
    this.set({ [name]: index < 0 ? [...list, item] : list.with(index, item) });
  }

  async remove(name: ListName, id: string): Promise<void> {
    if (this.#secrets.has(secretNameOf(id))) await this.#secrets.set(secretNameOf(id), null);
    this.set({ [name]: this.values[name].filter((item) => item.id !== id) });
  }

  #read(): AgentSettingsState {
    const settings = parseSettings(this.#store.get(SETTINGS_KEY, z.unknown()));
    const ids = [...settings.providers, ...settings.mcpServers].map(({ id }) => id);
    return { ...settings, withSecret: ids.filter((id) => this.#secrets.has(secretNameOf(id))) };
  }
}
