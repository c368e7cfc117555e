import { toFields, type Fields } from '../../domain/fields.ts';

/** Fields that TiddlyWiki itself gives a meaning, which people sometimes capitalise. */
const STANDARD_FIELDS = ['title', 'tags', 'type', 'created', 'modified'];

/** Reads `Title:` as `title:`, and likewise the other standard fields, in a header that has no `title:` of its own. */
export function lowerStandardNames(header: Partial<Fields>): Partial<Fields> {
  if (header.title !== undefined) return header;
  return toFields(
    Object.entries(header).map(([name, value]) => {
      const lower = name.toLowerCase();
      return [STANDARD_FIELDS.includes(lower) && header[lower] === undefined ? lower : name, value];
    }),
  );
}

/** The `name: value` lines of a `.tid` or `.meta` file, sorted as stock TiddlyWiki sorts them. */
export function formatHeader(fields: Fields): string {
  return Object.keys(fields)
    .filter((name) => name !== 'text')
    .sort()
    .map((name) => `${name}: ${fields[name]}`)
    .join('\n');
}

export function formatTid(fields: Fields): string {
  return fields.text === undefined ? `${formatHeader(fields)}\n` : `${formatHeader(fields)}\n\n${fields.text}`;
}
