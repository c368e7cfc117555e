import { z } from 'zod';
import { LANGUAGE_CODES, type Language } from '../domain/languages.ts';
import { SHORTCUT } from '../domain/shortcuts.ts';
import { ZOOM_STEPS } from '../domain/window-kinds.ts';

const clockTime = z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/);

/** Every preference with its default. A stored value that no longer fits gives way to the default. */
export const preferenceSchemas = {
  theme: z.enum(['system', 'light', 'dark']).default('system'),
  language: z.enum(['system', ...LANGUAGE_CODES]).default('system'),
  zoom: z.literal(ZOOM_STEPS).default(1),
  startAtLogin: z.boolean().default(false),
  closeToTray: z.boolean().default(false),
  spellcheck: z.boolean().default(true),
  /** Whether Chromium may fetch spelling dictionaries from Google. */
  downloadDictionaries: z.boolean().default(false),
  /** The schemes of the links that the user has agreed to open, such as `file` and `zotero`. */
  linkSchemes: z.array(z.string()).default([]),
  handleTidgiLinks: z.boolean().default(false),
  /** What the mini window stays on, or null to follow the main window. */
  miniPlace: z.string().nullable().default(null),
  miniAlwaysOnTop: z.boolean().default(true),
  miniSidebar: z.boolean().default(false),
  captureTag: z.string().trim().max(200).default('Inbox'),
  shortcuts: z.record(z.string(), z.union([z.literal(''), z.string().regex(SHORTCUT)])).default({}),
  notificationsEnabled: z.boolean().default(true),
  /** In milliseconds since 1970. */
  notificationsPausedUntil: z.number().nullable().default(null),
  quietHours: z
    .object({ enabled: z.boolean(), from: clockTime, to: clockTime })
    .default({ enabled: false, from: '22:00', to: '07:00' }),
  checkForUpdates: z.boolean().default(true),
  analyticsEnabled: z.boolean().default(false),
  analyticsHost: z.union([z.literal(''), z.url({ protocol: /^https?$/ })]).default(''),
  analyticsSiteId: z.string().trim().max(100).default(''),
};

export type PreferenceValues = z.infer<z.ZodObject<typeof preferenceSchemas>>;

export interface PreferenceState extends PreferenceValues {
  /** The language that `language` stands for on this system. */
  activeLanguage: Language;
}

/** The schema of a change to some settings, which fills in no defaults for the rest. */
export function changeSchema<Shape extends Record<string, z.ZodDefault>>(
  shape: Shape,
): z.ZodType<Partial<z.infer<z.ZodObject<Shape>>>, Partial<z.infer<z.ZodObject<Shape>>>> {
  const bare = Object.entries(shape).map(([key, schema]) => [key, schema.unwrap()] as const);
  return z.strictObject(Object.fromEntries(bare)).partial() as never;
}
