import { z } from 'zod';
import { LANGUAGE_CODES, type Language } from '../domain/languages.ts';

/** Every preference with its default. A stored value that no longer fits gives way to the default. */
export const preferenceSchemas = {
  theme: z.enum(['system', 'light', 'dark']).default('system'),
  language: z.enum(['system', ...LANGUAGE_CODES]).default('system'),
};

export type PreferenceValues = z.infer<z.ZodObject<typeof preferenceSchemas>>;

export interface PreferenceState extends PreferenceValues {
  /** The language that `language` stands for on this system. */
  activeLanguage: Language;
}

/** Some preferences, without defaults for the rest. */
export const preferenceChangeSchema = z
  .strictObject(Object.fromEntries(Object.entries(preferenceSchemas).map(([key, schema]) => [key, schema.unwrap()])))
  .partial() as unknown as z.ZodType<Partial<PreferenceValues>, Partial<PreferenceValues>>;
