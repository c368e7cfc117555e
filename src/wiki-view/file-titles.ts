import type { Fields } from '../domain/fields.ts';
import { aroundFileReads } from '../tiddlywiki/patches/editing.ts';
import type { TiddlyWiki } from '../tiddlywiki/types.ts';

/** What the browser calls every picture from the clipboard. */
const PASTED = /^image(\.\w+)$/;

const contentOf = (note: Fields | undefined): string | undefined => note?._canonical_uri ?? note?.text;
const numbered = (name: string, number: number): string =>
  number === 1 ? name : name.replace(/(\.\w+)?$/, ` ${number}$1`);

/** To the millisecond, so that no other window or device picks the name before it has heard of this one. */
function pastedName(name: string, at: number): string {
  const local = new Date(at - new Date(at).getTimezoneOffset() * 60_000).toISOString().replace(/\D/g, '');
  return name.replace(PASTED, `image-${local.slice(0, 8)}-${local.slice(8, 14)}-${local.slice(14)}$1`);
}

/**
 * A picture or other file that is named after its file never takes the title of a different one. TiddlyWiki links to
 * the title that was imported, so the link follows. The import's list can still rename it onto a note, to replace that.
 */
export function giveFilesFreeTitles($tw: TiddlyWiki): void {
  /** The files that wait in an import's list, by their titles there. */
  const offered = new Map<string, { name: string; content: string | undefined }>();
  let lastPastedAt = 0;

  const freeTitle = (name: string, content: string | undefined): string => {
    for (let number = 1; ; number++) {
      const title = numbered(name, number);
      const note = $tw.wiki.getTiddler(title)?.getFieldStrings();
      const isTaken = note ? contentOf(note) !== content : (offered.get(title) ?? { content }).content !== content;
      if (!isTaken) return title;
    }
  };
  const isFile = ({ type = '', _canonical_uri: uri }: Fields): boolean =>
    uri !== undefined || type.startsWith('image/') || $tw.config.contentTypeInfo[type]?.encoding === 'base64';
  const offer = (note: Fields): Fields => {
    const title = freeTitle(note.title, contentOf(note));
    offered.set(title, { name: note.title, content: contentOf(note) });
    return { ...note, title };
  };

  aroundFileReads($tw, (given, done, read) => {
    const isPasted = PASTED.test(given.name) && given.type.startsWith('image/');
    if (isPasted) lastPastedAt = Math.max(Date.now(), lastPastedAt + 1);
    const file = isPasted ? new File([given], pastedName(given.name, lastPastedAt), { type: given.type }) : given;
    read(file, (notes) => done(notes.map((note) => (note.title === file.name && isFile(note) ? offer(note) : note))));
  });

  // The title may have been taken while the list was open.
  $tw.hooks.addHook('th-importing-tiddler', (tiddler) => {
    const waiting = offered.get(tiddler.fields.title);
    if (!waiting || waiting.content !== contentOf(tiddler.getFieldStrings())) return tiddler;
    const isFree = freeTitle(tiddler.fields.title, waiting.content) === tiddler.fields.title;
    offered.delete(tiddler.fields.title);
    return isFree ? tiddler : new $tw.Tiddler(tiddler, { title: freeTitle(waiting.name, waiting.content) });
  });
}
