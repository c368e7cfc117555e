// Reads a vault's Markdown files as a wiki would, since what they say of each other is lost once they are rewritten.
import { CONFLICT_OF } from '../../../domain/conflict-copy.ts';
import type { Fields } from '../../../domain/fields.ts';
import { FileIndex } from '../../../wiki-files/disk/file-index.ts';
import { folderSource } from '../../../wiki-files/disk/sources.ts';
import type { ParsedFile } from '../../../wiki-files/formats/format.ts';
import { privateMark } from '../../../domain/private-marks.ts';
import { reasonsToKeepOut } from '../publish/privacy.ts';

export interface VaultNote {
  fields: Fields;
  /** The file whose conflict copy this one is. */
  original?: string;
}

/** The note of each file. One that would stay out of a site says so in its own fields, wherever the mark stood. */
export function vaultNotes(vault: string, files: Map<string, ParsedFile>): Map<string, VaultNote> {
  const source = { ...folderSource('local', vault, 0), roots: [vault] };
  const index = new FileIndex();
  for (const [path, stored] of files)
    index.update(path, { path, source, rules: [null], stamp: undefined, stored, notes: stored.notes });
  const shown = [...index.files.values()].flatMap(({ notes }) => notes);
  const keptOut = reasonsToKeepOut(index, shown, new Set());
  const entries = [...index.files.values()].map(
    ({ path, stored, notes: [note = { title: path }] }): [string, VaultNote] => {
      const of = note[CONFLICT_OF];
      if (of !== undefined) return [path, { fields: note, original: index.holder(of)?.file.path }];
      const [own = note] = stored.notes;
      const needsMark = keptOut.has(note.title) && privateMark(own) === undefined;
      return [path, { fields: needsMark ? { ...own, private: 'yes' } : own }];
    },
  );
  return new Map(entries);
}
