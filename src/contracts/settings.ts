import { z } from 'zod';
import type { ErrorData } from '../domain/errors.ts';
import { takes } from '../ipc/contract.ts';
import { changeSchema, preferenceSchemas, type PreferenceState } from './preferences.ts';

export interface SentEvent {
  at: number;
  url: string;
  /** The request's body, byte for byte. */
  body: string;
  /** Null if no answer came. */
  status: number | null;
}

export interface AnalyticsState {
  hasKey: boolean;
  isSending: boolean;
  hasSeenDisclosure: boolean;
  queued: number;
  /** The latest requests of this launch, the newest first. */
  sent: SentEvent[];
}

export type UpdateState =
  | { phase: 'off' | 'unchecked' | 'checking' | 'current' }
  | { phase: 'available'; version: string; url: string }
  | { phase: 'failed'; error: ErrorData };

/** A key or token that goes into a request's header. */
export const secretSchema = z
  .string()
  .trim()
  .regex(/^[!-~]{1,4096}$/, 'expected letters, digits and punctuation only');

export const settingsContracts = {
  preferences: {
    state$: takes().gives<PreferenceState>(),
    set: takes(changeSchema(preferenceSchemas)).gives<void>(),
    areSecretsEncrypted: takes().gives<boolean>(),
  },
  analytics: {
    state$: takes().gives<AnalyticsState>(),
    /** The key goes in, and nothing gives it back. Null forgets it. */
    setKey: takes(secretSchema.nullable()).gives<void>(),
    dismissDisclosure: takes().gives<void>(),
  },
  updates: {
    state$: takes().gives<UpdateState>(),
    check: takes().gives<void>(),
  },
  logs: {
    files: takes().gives<string[]>(),
    /** The end of a log. */
    read: takes(z.string()).gives<string>(),
    reveal: takes().gives<void>(),
    /** Versions and the latest errors, for the user to read and pass on. */
    report: takes().gives<string>(),
  },
};
export type SettingsContracts = typeof settingsContracts;
