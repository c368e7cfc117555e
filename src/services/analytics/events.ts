import { z } from 'zod';
import { LANGUAGE_CODES } from '../../domain/languages.ts';
import { RockpoolError } from '../../domain/errors.ts';

export type Properties = Record<string, string | number | boolean>;

const version = z.string().regex(/^\d{1,4}\.\d{1,4}\.\d{1,4}$/);
const trigger = z.enum(['manual', 'startup', 'interval', 'plugin']);

/** The built-in events with all that each may carry. No property takes free text. */
export const EVENTS = {
  'app.launched': {
    version,
    platform: z.enum(['linux', 'darwin', 'win32']),
    host: z.enum(['desktop', 'browser']),
    language: z.enum(LANGUAGE_CODES),
  },
  'analytics.disclosure_dismissed': {},
  'workspace.created': { source: z.enum(['new', 'folder', 'sub_wiki', 'tidgi', 'clone', 'import']) },
  'workspace.activated': {},
  'preferences.analytics_updated': { enabled: z.boolean() },
  'settings.opened': { scope: z.enum(['app', 'workspace']) },
  'theme.changed': { theme: z.enum(['system', 'light', 'dark']) },
  'deep_link.opened': { scheme: z.enum(['rockpool', 'tidgi']), target: z.enum(['workspace', 'note', 'preferences']) },
  'sync.triggered': { trigger },
  'sync.completed': { trigger, pulled: z.boolean(), pushed: z.boolean(), conflicts: z.number() },
  'sync.failed': { trigger, reason: z.enum(['offline', 'credentials', 'busy', 'other']) },
  'updater.check_started': { trigger },
  'updater.update_available': { version },
  'updater.update_not_available': {},
  'updater.check_failed': {},
  'error.report_requested': {},
};
export type EventName = keyof typeof EVENTS;
export type EventProperties<Name extends EventName> = {
  [Key in keyof (typeof EVENTS)[Name]]?: z.infer<(typeof EVENTS)[Name][Key]>;
};

export function allowedProperties(name: EventName, given: Record<string, unknown>): Properties {
  const entries = Object.entries<z.ZodType>(EVENTS[name]).filter(
    ([key, schema]) => schema.safeParse(given[key]).success,
  );
  return Object.fromEntries(entries.map(([key]) => [key, given[key]])) as Properties;
}

const NAME = /^[a-z0-9]+(?:[-_][a-z0-9]+)*$/;
const KEY = /^[a-z][a-z0-9_]{0,39}$/;
const LONGEST_VALUE = 120;
// Rybbit's limits.
const LONGEST_NAME = 256;
const LONGEST_PROPERTIES = 2048;

/** A plugin's event as it may be sent. A bad name is refused; a bad property, or one past Rybbit's limit, is left out. */
export function pluginEvent(
  pluginId: string,
  eventName: string,
  given: unknown,
): { name: string; properties: Properties } {
  const name = `plugin.${pluginId}.${eventName}`;
  if (name.length > LONGEST_NAME || !NAME.test(pluginId) || !NAME.test(eventName)) {
    throw new RockpoolError('invalid-arguments', {
      method: 'analytics.trackPluginEvent',
      reason: `each name must match ${NAME.source}, and the event's whole name must be ${LONGEST_NAME} characters at most`,
    });
  }
  const properties: Properties = {};
  for (const [key, raw] of Object.entries(typeof given === 'object' && given !== null ? given : {})) {
    const value: unknown = typeof raw === 'string' ? raw.slice(0, LONGEST_VALUE).replace(/[\uD800-\uDBFF]$/, '') : raw;
    const isValue = typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
    if (!KEY.test(key) || !isValue) continue;
    properties[key] = value as Properties[string];
    if (JSON.stringify(properties).length > LONGEST_PROPERTIES) delete properties[key];
  }
  return { name, properties };
}
