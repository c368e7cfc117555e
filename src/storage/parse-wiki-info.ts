// People edit tiddlywiki.info by hand. A mistake in it costs only the setting that it is in, and is named.
import JSON5 from 'json5';
import type { ErrorData } from '../domain/errors.ts';
import { likelyMeant } from '../domain/likely-meant.ts';
import { syntaxFault } from './read-json.ts';

export const LOCATION = 'default-tiddler-location';
const KEYS = ['plugins', 'themes', 'languages', 'includeWikis', 'config', 'build'];
const CONFIG_KEYS = [LOCATION, 'retain-original-tiddler-path'];

export interface Include {
  path: string;
  'read-only'?: unknown;
}

export interface WikiInfo {
  plugins: string[];
  themes: string[];
  languages: string[];
  includeWikis: (string | Include)[];
  config: { [LOCATION]?: string; [name: string]: unknown };
  [name: string]: unknown;
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isName = (value: unknown): value is string => typeof value === 'string' && value !== '' && !value.includes('\0');
const isInclude = (value: unknown): value is string | Include => isName(isObject(value) ? value.path : value);

/** Comments, a comma too many and single quotes are wrong, but leave no doubt about what is meant. */
function parseLeniently(text: string, invalid: (reason: string) => void): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    invalid(syntaxFault(error));
  }
  try {
    return JSON5.parse(text);
  } catch {
    return {};
  }
}

export function parseWikiInfo(text: string, path: string): { info: WikiInfo; problems: ErrorData[] } {
  const problems: ErrorData[] = [];
  const invalid = (reason: string): void =>
    void problems.push({ code: 'wiki-info-partial', details: { path, reason } });
  const object = (value: unknown, name: string): Record<string, unknown> => {
    if (value !== undefined && !isObject(value)) invalid(`${name}: expected { … }`);
    return isObject(value) ? value : {};
  };
  const checkKeys = (given: object, known: string[], prefix = ''): void => {
    for (const key of Object.keys(given).filter((name) => !known.includes(name))) {
      const meant = likelyMeant(key, known);
      if (meant)
        problems.push({ code: 'wiki-info-misspelt', details: { path, key: prefix + key, meant: prefix + meant } });
    }
  };
  const stored = object(parseLeniently(text, invalid), 'tiddlywiki.info');
  const list = <T>(key: string, isSound: (entry: unknown) => entry is T, expected: string): T[] => {
    const value = stored[key] ?? [];
    if (!Array.isArray(value)) invalid(`${key}: expected [ … ]`);
    // Stock goes through an object's values as it does through a list.
    const entries: unknown[] = isObject(value) && !isSound(value) ? Object.values(value) : [value].flat();
    const wrong = Array.isArray(value) ? entries.findIndex((entry) => !isSound(entry)) : -1;
    if (wrong >= 0) invalid(`${key}.${wrong}: expected ${expected}`);
    return entries.filter(isSound);
  };

  const { [LOCATION]: location, ...config } = object(stored.config ?? undefined, 'config');
  if (location && !isName(location)) invalid(`config.${LOCATION}: expected a folder’s path`);
  const info: WikiInfo = {
    ...stored,
    plugins: list('plugins', isName, 'a name'),
    themes: list('themes', isName, 'a name'),
    languages: list('languages', isName, 'a name'),
    includeWikis: list('includeWikis', isInclude, 'a folder’s path, or an object with a "path"'),
    config: isName(location) ? { ...config, [LOCATION]: location } : config,
  };
  checkKeys(stored, KEYS);
  checkKeys(config, CONFIG_KEYS, 'config.');
  for (const include of info.includeWikis.filter((entry) => typeof entry !== 'string'))
    checkKeys(include, ['read-only']);
  const misplaced = [
    ...CONFIG_KEYS.filter((key) => key in stored).map((key) => ({ key, meant: `config.${key}` })),
    ...KEYS.filter((key) => key in config).map((key) => ({ key: `config.${key}`, meant: key })),
  ];
  for (const names of misplaced) problems.push({ code: 'wiki-info-misspelt', details: { path, ...names } });
  return { info, problems };
}
