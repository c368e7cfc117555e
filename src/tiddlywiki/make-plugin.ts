import type { Fields } from '../domain/fields.ts';

/** A plugin with these fields of its own, whose shadow tiddlers are `shadows`. */
export function makePlugin(own: Fields, shadows: Fields[]): Fields {
  const tiddlers = Object.fromEntries(shadows.map((shadow) => [shadow.title, shadow]));
  return { ...own, type: 'application/json', 'plugin-type': 'plugin', text: JSON.stringify({ tiddlers }) };
}
