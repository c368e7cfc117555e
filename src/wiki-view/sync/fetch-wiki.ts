import type { WholeWiki } from '../../contracts/notes.ts';
import type { ViewBoot } from '../../contracts/worker.ts';
import type { Fields } from '../../domain/fields.ts';
import { notesInSegment } from '../../domain/segment.ts';
import { compareTitles } from '../../tiddlywiki/title-order.ts';
import type { WikiRemote } from './follow-store.ts';

/** What a view starts with. `notes` is all of the wiki, in TiddlyWiki's order, in which it takes them in fastest. */
export type FetchedWiki = Omit<ViewBoot, 'segments'>;

/** More at once would only hold more bytes in memory. */
const AT_ONCE = 2;

/** By address rather than over the connection, so that megabytes of notes never stand in a save's way. */
async function fetchSegment(id: string): Promise<Fields[]> {
  const response = await fetch(`segments/${id}`);
  if (!response.ok) throw new Error(await response.text());
  return notesInSegment(new Uint8Array(await response.arrayBuffer()));
}

export async function gatherNotes(
  { segments, notes }: WholeWiki,
  notesOf: (id: string) => Promise<Fields[]>,
): Promise<Fields[]> {
  const parts = segments.map(async ({ id, leftOut }) => {
    const gaps = new Set(leftOut);
    return (await notesOf(id)).filter((_note, index) => !gaps.has(index));
  });
  return notes.concat(...(await Promise.all(parts))).sort((a, b) => compareTitles(a.title, b.title));
}

/**
 * Fetches the whole wiki as it is now. The snapshot's segments travel while the worker checks them against the files,
 * and it then says which of their notes hold.
 */
export async function fetchWiki(wiki: WikiRemote): Promise<FetchedWiki> {
  const coming = new Map<string, Promise<Fields[]>>();
  const turns: Promise<unknown>[] = [];
  const notesOf = (id: string): Promise<Fields[]> => {
    let notes = coming.get(id);
    if (!notes) {
      notes = Promise.resolve(turns.at(-AT_ONCE)).then(() => fetchSegment(id));
      coming.set(id, notes);
      turns.push(notes.catch(() => undefined));
    }
    return notes;
  };
  const early = wiki.segments$().subscribe({ next: (id) => void notesOf(id), error: () => undefined });
  try {
    const boot = await wiki.boot();
    const { packs, safeMode, viewState, sequence } = boot;
    return { packs, safeMode, viewState, sequence, notes: await gatherNotes(boot, notesOf) };
  } finally {
    early.unsubscribe();
  }
}
