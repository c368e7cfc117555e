import type { CodeAnswer, CodeChange, WaitingCode } from '../../contracts/code.ts';
import type { Edit } from '../../contracts/notes.ts';
import type { Fields } from '../../domain/fields.ts';
import { codeIn, essenceOf } from '../../domain/is-code.ts';
import { isInside } from '../../storage/paths.ts';
import type { WikiFolder } from '../../storage/wiki-info.ts';
import { fingerprintOf } from '../../wiki-files/arrived-code/fingerprint.ts';
import { readPlugins } from '../../wiki-files/arrived-code/read-places.ts';
import type { Holder } from '../../wiki-files/disk/file-index.ts';
import type { NoteFiles } from '../../wiki-files/disk/note-files.ts';
import { excludeSyncs } from '../../wiki-files/file-lock.ts';
import { isShippedPlugin, packOfPlugin, type Pack } from '../../wiki-files/kernel/plugin-packs.ts';
import type { ShownNotes } from '../store/shown-notes.ts';
import { CodeRecords, type Candidate, type Standing } from './code-records.ts';

interface Waiting extends Candidate, Standing {
  fingerprint: string;
}

/** Keeps code that came from another device out of a wiki until the user agrees. The last agreed version stands in. */
export class CodeGate {
  readonly #files: NoteFiles;
  readonly #shown: ShownNotes;
  readonly #wikis: WikiFolder[];
  readonly #records: CodeRecords;
  readonly #notes = new Map<string, Waiting>();
  #plugins: Waiting[] = [];
  #seenStamp: string | undefined;

  constructor(files: NoteFiles, shown: ShownNotes, wikis: WikiFolder[]) {
    this.#files = files;
    this.#shown = shown;
    this.#wikis = wikis;
    this.#records = new CodeRecords(() => files.sources.flatMap(({ kind, home }) => (kind === 'local' ? [] : home)));
  }

  /** The plugins that may be loaded, of those that have just been read. */
  screenPacks(packs: Pack[]): Pack[] {
    this.#records.refresh();
    this.#plugins = [];
    return packs.flatMap((pack) => {
      const [note] = pack.notes;
      const waiting = note && pack.folder !== undefined && !pack.isSafe && this.#judgePlugin(pack.folder, note);
      if (!waiting) return pack;
      this.#plugins.push(waiting);
      return waiting.agreed ? { ...pack, ...packOfPlugin(waiting.agreed) } : [];
    });
  }

  /** Gives what each title may show of its file. Call it after the files were read: a record is written before them. */
  screen(): (title: string) => Fields | null {
    this.#records.refresh();
    // A record may come and go between two looks, and what it held back meanwhile must still be shown afresh.
    if (this.#seenStamp !== this.#records.stamp) this.#seenStamp = undefined;
    return (title) => {
      const holder = this.#files.index.holder(title);
      const waiting = holder && this.#judgeNote(holder);
      if (waiting) this.#notes.set(title, waiting);
      else this.#notes.delete(title);
      return waiting ? waiting.agreed : (holder?.fields ?? null);
    };
  }

  /** If a sync or an answer has changed the records since the last call, the titles to show afresh. */
  takeNews(): string[] | undefined {
    this.#records.refresh();
    const isNews = this.#seenStamp !== this.#records.stamp;
    this.#seenStamp = this.#records.stamp;
    if (!isNews) return undefined;
    // No watcher follows plugin folders, since they are loaded only at a start.
    const plugins = this.#records.isEmpty ? [] : readPlugins(this.#wikis, true);
    this.#plugins = plugins.flatMap(({ folder, note }) => this.#judgePlugin(folder, note) ?? []);
    return [...this.#notes.keys()];
  }

  waiting(): WaitingCode[] {
    return this.#all().map(({ note, fingerprint, agreed, declined }) => ({
      title: note.title,
      fingerprint,
      isNew: fingerprintOf(agreed) === null,
      isDeclined: declined.includes(fingerprint),
    }));
  }

  changes(fingerprint: string): CodeChange[] {
    const waiting = this.#all().find((each) => each.fingerprint === fingerprint);
    const piecesOf = (note: Fields | null | undefined): Map<string, Fields> =>
      new Map((note ? codeIn(note) : []).map((piece) => [piece.title, piece]));
    const [before, after] = [piecesOf(waiting?.agreed), piecesOf(waiting?.note)];
    const textOf = (piece: Fields | undefined): string | null => (piece ? `${piece.text ?? ''}` : null);
    return [...new Set([...after.keys(), ...before.keys()])].flatMap((title) => {
      const [old, fresh] = [before.get(title), after.get(title)];
      return old && fresh && essenceOf(old) === essenceOf(fresh)
        ? []
        : { title, before: textOf(old), after: textOf(fresh) };
    });
  }

  /** A version that has been replaced since it was shown goes on waiting. */
  async answer({ allowed, declined }: CodeAnswer): Promise<void> {
    const records = this.#records;
    const admitSyncs = await excludeSyncs(this.#files.sources);
    try {
      await records.endArrivals();
      this.#seenStamp = undefined;
      const titles = this.takeNews() ?? [];
      // The watcher may not have reported the latest sync yet.
      for (const title of titles)
        for (const { file } of this.#files.index.holders(title)) this.#files.refresh(file.path);
      titles.forEach(this.screen());
      const all = this.#all();
      const { yes = [], no = [] } = Object.groupBy(all, ({ fingerprint }) =>
        allowed.includes(fingerprint) ? 'yes' : 'no',
      );
      for (const { note, path, fingerprint, agreed, declined: earlier } of no)
        records.set(note.title, path, { agreed, declined: declined.includes(fingerprint) ? [fingerprint] : earlier });
      for (const each of yes)
        records.set(
          each.note.title,
          each.path,
          this.#needsMark(each, all) ? { agreed: each.note, declined: [] } : undefined,
        );
      records.replaceLost();
      this.#seenStamp = undefined;
    } finally {
      admitSyncs();
    }
  }

  /**
   * Call it before an edit is written, with syncs kept out. What the user writes here is agreed to, but what a merge
   * adds to it from the file is not, and nor is what it may have taken from the other side of a conflict.
   */
  beforeWrite({ title, fields, base }: Edit): void {
    const records = this.#records;
    records.refresh();
    if (records.isEmpty) return;
    const oldTitle = base?.title ?? title;
    const holder = this.#files.index.holder(oldTitle);
    const path = holder?.file.path;
    const standing = records.markOf(oldTitle, path) ?? (holder && this.#judgeNote(holder));
    const shown = this.#shown.get(oldTitle);
    const isSettling = this.#shown.conflicts().some((conflict) => {
      // To keep both versions, the copy's is saved as a new note.
      const isConcerned =
        [title, oldTitle].includes(conflict.title) || (!base && this.#shown.get(conflict.copy)?.text === fields?.text);
      const isForeign =
        standing !== undefined || [conflict.title, conflict.copy].some((each) => records.markOf(each, undefined));
      return isConcerned && (isForeign || records.isUnsure);
    });
    const declined = standing?.declined ?? [];
    if (isSettling && ![null, fingerprintOf(shown)].includes(fingerprintOf(fields)))
      records.set(title, path, { agreed: shown && { ...shown, title }, declined }, true);
    else if (standing) records.set(title, path, { agreed: fields, declined }, true);
  }

  /** Whether code that is allowed shares its mark with other code, which would run if the mark were dropped. */
  #needsMark({ note, ownTitle, fingerprint }: Waiting, all: Waiting[]): boolean {
    const holders = this.#files.index.holders(note.title).map(({ fields }) => fields);
    const namesakes = all
      .filter((other) => [other.note.title, other.ownTitle].includes(note.title))
      .map((other) => other.note);
    const hasRival = [...holders, ...namesakes].some((other) => ![null, fingerprint].includes(fingerprintOf(other)));
    return hasRival || ownTitle !== undefined;
  }

  #all(): Waiting[] {
    return [...this.#notes.values(), ...this.#plugins];
  }

  #judgeNote({ fields, file }: Holder): Waiting | undefined {
    const named = file.stored.titledBy === 'name' ? file.stored.notes[0]?.title : undefined;
    const ownTitle = named === fields.title ? undefined : named;
    return this.#judge({ note: fields, ownTitle, path: file.path, kind: file.rules.some(Boolean) ? 'listed' : 'note' });
  }

  #judgePlugin(path: string, note: Fields): Waiting | undefined {
    const isOwn = this.#files.sources.some(({ home }) => isInside(home, path));
    return this.#judge({
      note,
      path,
      kind: isShippedPlugin(path) ? 'shipped-plugin' : isOwn ? 'own-plugin' : 'library-plugin',
    });
  }

  #judge(candidate: Candidate): Waiting | undefined {
    const fingerprint = this.#records.isEmpty ? null : fingerprintOf(candidate.note);
    const standing = fingerprint === null ? undefined : this.#records.standingOf(candidate);
    if (fingerprint === null || !standing || fingerprintOf(standing.agreed) === fingerprint) return undefined;
    return { ...candidate, agreed: standing.agreed, declined: standing.declined, fingerprint };
  }
}
