import type { WholeWiki } from '../../contracts/notes.ts';
import type { ViewContracts } from '../../contracts/view.ts';
import type { ViewBoot } from '../../contracts/worker.ts';
import type { Fields } from '../../domain/fields.ts';
import { notesInSegment } from '../../domain/segment.ts';
import type { Remote } from '../../ipc/contract.ts';
import type { TiddlerMaker } from '../../tiddlywiki/tiddler-maker.ts';
import { compareTitles } from '../../tiddlywiki/title-order.ts';

export type WikiRemote = Remote<ViewContracts['wiki']>;

/** What a view starts with. `notes` is all of the wiki, in TiddlyWiki's order, in which it takes them in fastest. */
export type FetchedWiki = Omit<ViewBoot, 'segments'> & { maker?: TiddlerMaker };

/** More at once would only hold more bytes in memory. */
const AT_ONCE = 2;

/** A segment is seldom larger. */
const BUFFER_BYTES = 5_000_000;

/** Reads into one of the `spare` buffers, since new memory for each segment costs as much as all the copying. */
async function readNotes(body: ReadableStream<Uint8Array>, spare: ArrayBuffer[]): Promise<Fields[]> {
  let bytes = new Uint8Array(spare.pop() ?? new ArrayBuffer(BUFFER_BYTES));
  const reader = body.getReader({ mode: 'byob' });
  for (let length = 0; ;) {
    if (length === bytes.length) bytes = new Uint8Array(bytes.buffer.transfer(2 * length));
    const { value, done } = await reader.read(bytes.subarray(length));
    if (!value) throw new Error('A part of the wiki did not arrive.');
    bytes = new Uint8Array(value.buffer);
    length += value.length;
    if (!done) continue;
    spare.push(bytes.buffer);
    return notesInSegment(bytes.subarray(0, length));
  }
}

/** By address rather than over the connection, so that megabytes of notes never stand in a save's way. */
async function fetchSegment(id: string, spare: ArrayBuffer[]): Promise<Fields[]> {
  const response = await fetch(`segments/${id}`);
  if (response.status !== 200) throw new Error(await response.text());
  // Not in every browser can a body be read into a buffer.
  return response.body && 'ReadableByteStreamController' in globalThis
    ? readNotes(response.body, spare)
    : notesInSegment(new Uint8Array(await response.arrayBuffer()));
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
 * and it then says which of their notes hold. `maker` gets each note as it arrives.
 */
export async function fetchWiki(wiki: WikiRemote, maker?: TiddlerMaker): Promise<FetchedWiki> {
  const coming = new Map<string, Promise<Fields[]>>();
  const spare: ArrayBuffer[] = [];
  const turns: Promise<unknown>[] = [];
  const notesOf = (id: string): Promise<Fields[]> => {
    let notes = coming.get(id);
    if (!notes) {
      notes = Promise.resolve(turns.at(-AT_ONCE)).then(() => fetchSegment(id, spare));
      coming.set(id, notes);
      turns.push(notes.catch(() => undefined));
      notes.then(
        (arrived) => maker?.prepare(arrived),
        () => undefined,
      );
    }
    return notes;
  };
  const early = wiki.segments$().subscribe({ next: (id) => void notesOf(id), error: () => undefined });
  try {
    const boot = await wiki.boot();
    const { packs, safeMode, viewState, sequence } = boot;
    return { packs, safeMode, viewState, sequence, maker, notes: await gatherNotes(boot, notesOf) };
  } finally {
    early.unsubscribe();
  }
}
