// A plugin can pack any note, so what keeps a note in must look inside the wiki's plugins too.
import { isSystemTitle, toFields, type Fields } from '../../domain/fields.ts';
import { packedIn } from '../../domain/is-code.ts';
import { formatTitleList } from '../../domain/title-list.ts';

/** A packed tiddler with a string in each field, as TiddlyWiki would show it. */
const asNote = (packed: Fields): Fields =>
  toFields(
    Object.entries(packed as Record<string, unknown>).map(([name, value]) => [
      name,
      Array.isArray(value)
        ? formatTitleList(value.map(String))
        : typeof value === 'string'
          ? value
          : JSON.stringify(value),
    ]),
  );

export const notesPackedIn = (plugin: Fields): Fields[] => packedIn(plugin).map(asNote);

/** The plugin with these tiddlers in it, and nothing else. */
export const repack = (plugin: Fields, packed: Fields[]): Fields => ({
  ...plugin,
  text: JSON.stringify({ tiddlers: Object.fromEntries(packed.map((note) => [note.title, note])) }),
});

/** The note itself, unless it is a plugin that packs something which must stay out, at any depth. */
export function withoutPacked(plugin: Fields, isWithheld: (packed: Fields) => boolean): Fields {
  const all = notesPackedIn(plugin);
  const kept = all.filter((note) => !isWithheld(note)).map((note) => withoutPacked(note, isWithheld));
  return kept.length === all.length && kept.every((note, index) => note === all[index]) ? plugin : repack(plugin, kept);
}

/** The ordinary notes that plugins pack, by title. */
export const ordinaryNotesIn = (plugins: Fields[]): Map<string, Fields> =>
  new Map(plugins.flatMap(notesPackedIn).flatMap((note) => (isSystemTitle(note.title) ? [] : [[note.title, note]])));
