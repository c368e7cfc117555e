import type { Fields } from '../../domain/fields.ts';
import { formatTitleList } from '../../domain/title-list.ts';
import { DATE_FIELDS } from './date-fields.ts';

/** What lies between the fences at the top of a Markdown file. */
export interface FrontMatter {
  /** With dates as they are written. */
  fields: Partial<Fields>;
  /** Its text with these fields set, or taken out where they have no value. The rest stays as it is. */
  change(changes: [name: string, value: string | undefined][]): string;
}

export const LIST_FIELDS = ['tags', 'list'];
/** Other tools use these keys for their own ends, so their fields get a prefix. */
const RESERVED_KEYS = ['type', 'text'];
const RESERVED_PREFIX = 'front-matter-';

export function fieldName(key: string): string {
  if (RESERVED_KEYS.includes(key)) return RESERVED_PREFIX + key;
  return ['title', 'tags', ...DATE_FIELDS].includes(key.toLowerCase()) ? key.toLowerCase() : key;
}

export const keyFor = (name: string): string => RESERVED_KEYS.find((key) => RESERVED_PREFIX + key === name) ?? name;

export function fieldValue(name: string, value: unknown): string {
  if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return formatTitleList(value);
  if (typeof value !== 'string') return value === null ? '' : JSON.stringify(value);
  if (name !== 'tags' || !value.includes(',')) return value;
  return formatTitleList(value.split(',').flatMap((tag) => tag.trim() || []));
}

/** Other tools read no TiddlyWiki dates. */
export const spellValue = (name: string, value: string): string =>
  DATE_FIELDS.includes(name)
    ? value.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d{3})$/, '$1-$2-$3T$4:$5:$6.$7Z')
    : value;
