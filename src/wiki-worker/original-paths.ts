import { relative, sep } from 'node:path';
import type { Fields } from '../domain/fields.ts';
import { isInside } from '../storage/paths.ts';
import type { WikiFolder } from '../storage/wiki-info.ts';
import { isWritable } from '../wiki-files/disk/file-index.ts';
import type { NoteFiles } from '../wiki-files/disk/note-files.ts';

/** The tiddler in which stock TiddlyWiki lists the paths that it retains. Wikis build "edit this file" links from it. */
export function originalPathsNote(files: NoteFiles, wikis: WikiFolder[], inbox: string): Fields | undefined {
  const paths = new Map<string, string>();
  for (const { source, entries } of files.scans) {
    const wiki = wikis.find(({ folder }) => folder === source.home);
    if (!wiki) continue;
    const retainsAll = Boolean(wiki.info.config['retain-original-tiddler-path']);
    for (const entry of entries.values()) {
      if (!isWritable(entry) || !(retainsAll || entry.rules[0] || !isInside(inbox, entry.path))) continue;
      const path = relative(inbox, entry.path).split(sep).join('/');
      for (const { title } of files.index.files.get(entry.path)?.notes ?? []) paths.set(title, path);
    }
  }
  const text = JSON.stringify(Object.fromEntries(paths));
  return paths.size > 0 ? { title: '$:/config/OriginalTiddlerPaths', type: 'application/json', text } : undefined;
}
