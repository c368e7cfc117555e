import { relative, sep } from 'node:path';
import type { Fields } from '../domain/fields.ts';
import type { WikiFolder } from '../storage/wiki-info.ts';
import { comparePaths, isWritable, type NoteFile } from '../wiki-files/disk/file-index.ts';
import type { NoteFiles } from '../wiki-files/disk/note-files.ts';

/** The tiddler in which stock TiddlyWiki lists the paths that it retains. Wikis build "edit this file" links from it. */
export function originalPathsNote(files: NoteFiles, wikis: WikiFolder[], inbox: string): Fields | undefined {
  const retained: [string, NoteFile][] = [];
  const wikiOf = new Map(files.sources.map((source) => [source, wikis.find(({ folder }) => folder === source.home)]));
  const inInbox = inbox + sep;
  for (const file of files.index.files.values()) {
    const wiki = wikiOf.get(file.source);
    if (!wiki || !isWritable(file)) continue;
    const isRetained =
      Boolean(wiki.info.config['retain-original-tiddler-path']) || file.rules[0] || !file.path.startsWith(inInbox);
    if (isRetained) for (const { title } of file.notes) retained.push([title, file]);
  }
  // The index is in the order in which the snapshot happened to hold the files.
  retained.sort(([, a], [, b]) => a.source.rank - b.source.rank || comparePaths(a.path, b.path));
  const paths = retained.map(([title, { path }]) => [title, relative(inbox, path).split(sep).join('/')]);
  const text = JSON.stringify(Object.fromEntries(paths));
  return paths.length > 0 ? { title: '$:/config/OriginalTiddlerPaths', type: 'application/json', text } : undefined;
}
