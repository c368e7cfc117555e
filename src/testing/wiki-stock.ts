import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Fields } from '../domain/fields.ts';
import type { TiddlyWiki } from '../tiddlywiki/types.ts';

const require = createRequire(import.meta.url);
const stock = (): TiddlyWiki => (require('tiddlywiki') as { TiddlyWiki: () => TiddlyWiki }).TiddlyWiki();

/** Stock TiddlyWiki, started on a wiki folder. */
export async function bootStock(folder: string): Promise<TiddlyWiki> {
  const $tw = stock();
  $tw.boot.argv = [folder];
  await new Promise<void>((resolve) => $tw.boot.boot(resolve));
  return $tw;
}

/** The notes that stock TiddlyWiki's loader finds in a folder of tiddler files, by title. */
export function stockNotes(tiddlers: string): Map<string, Fields> {
  const $tw = stock();
  $tw.boot.argv = [tiddlers];
  $tw.boot.initStartup({});
  const notes = $tw.loadTiddlersFromPath(tiddlers).flatMap((file) => file.tiddlers);
  return new Map(notes.map((note) => [note.title, { ...note }]));
}

/** Copies one of the wikis that the tiddlywiki package ships. */
export function copyEdition(name: string, to: string): void {
  cpSync(join(dirname(require.resolve('tiddlywiki/package.json')), 'editions', name), to, { recursive: true });
}
