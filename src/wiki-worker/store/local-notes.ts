import { mkdirSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { isLocalTitle } from '../../domain/fields.ts';
import type { Tell } from '../../storage/own-files.ts';
import { isIgnoredFile } from '../../wiki-files/disk/ignored-names.ts';
import type { NoteFiles } from '../../wiki-files/disk/note-files.ts';
import type { Source } from '../../wiki-files/disk/sources.ts';

/**
 * Moves out of the folder of local notes whatever is not one. A damaged file would show as a note named after it, or
 * keep its own note from being written.
 */
export function setAsideDamagedNotes(source: Source, files: NoteFiles, tell: Tell): void {
  const folder = `${source.home}.damaged-${Date.now()}`;
  for (const name of readdirSync(source.home).filter((name) => !isIgnoredFile(name, false))) {
    const [path, aside] = [join(source.home, name), join(folder, name)];
    const notes = files.read({ path, source, rules: [null] }).file?.notes ?? [];
    if (notes.length > 0 && notes.every(({ title }) => isLocalTitle(title))) continue;
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    renameSync(path, aside);
    tell({ code: 'own-file-replaced', details: { path, aside } });
  }
}
