import { relative, resolve } from 'node:path';
import type { Fields } from '../../domain/fields.ts';
import { findGitFolder } from '../../storage/git-folder.ts';
import { isInside, realPath } from '../../storage/paths.ts';
import { withArrivalEnded } from '../../wiki-files/arrived-code/arrival.ts';
import { fingerprintOf } from '../../wiki-files/arrived-code/fingerprint.ts';
import {
  isEmpty,
  readRecord,
  recordPathIn,
  writeRecord,
  type CodeRecord,
  type Mark,
} from '../../wiki-files/arrived-code/record.ts';
import { currentStamp } from '../../wiki-files/disk/file-reader.ts';

/** A note or a plugin, and the file or the folder that it was read from. */
export interface Candidate {
  note: Fields;
  path: string;
  /** The title that its file alone gives it, if a namesake has made the wiki show it under another. */
  ownTitle?: string;
  kind: 'note' | 'listed' | 'own-plugin' | 'library-plugin' | 'shipped-plugin';
}

export type Standing = Pick<Mark, 'agreed' | 'declined'>;

interface Kept {
  gitFolder: string;
  /** The wiki's folders that lie in this repository, as the record names them. */
  homes: string[];
  stamp: string | undefined;
  record: CodeRecord;
}

const applies = ({ gitFolder, homes }: Kept, { home, places }: Mark, path: string | undefined): boolean =>
  home === null
    ? path !== undefined && places?.some((place) => resolve(gitFolder, place.path) === realPath(path)) === true
    : homes.includes(home);

/** During an arrival, or after a kill in one, code is in doubt if it lies where files were being replaced. */
function duringArrival({ gitFolder, homes, record }: Kept, { note, path, kind }: Candidate): Standing | undefined {
  if (!record.arriving) return undefined;
  const isReached = record.arriving.places.some((place) => {
    const at = resolve(gitFolder, place.path);
    if (place.home === null) return at === realPath(path);
    if (!homes.includes(place.home)) return false;
    if (place.kind === 'plugins') return kind === 'own-plugin' ? isInside(at, path) : kind === 'library-plugin';
    return place.kind === 'wiki' || kind === 'listed' || isInside(at, path);
  });
  if (!isReached) return undefined;
  const earlier = record.arriving.before
    .filter(({ note: { title }, place }) => title === note.title && place.home !== null && homes.includes(place.home))
    .map((found) => found.note);
  const agreed = earlier.find((version) => fingerprintOf(version) === fingerprintOf(note)) ?? earlier.at(-1) ?? null;
  return { agreed, declined: [] };
}

/** The records of arrived code in the repositories that one wiki's folders lie in. */
export class CodeRecords {
  readonly #homes: () => string[];
  #kept: Kept[] = [];

  constructor(homes: () => string[]) {
    this.#homes = homes;
  }

  get isEmpty(): boolean {
    return this.#kept.every(({ record }) => isEmpty(record));
  }

  /** Whether any of them is of an arrival that has not ended, or could not be read. */
  get isUnsure(): boolean {
    return this.#kept.some(({ record }) => record.arriving !== null || record.isLost);
  }

  /** Changes whenever a record does. */
  get stamp(): string {
    return this.#kept.map(({ stamp }) => stamp).join();
  }

  refresh(): void {
    const byRepository = Map.groupBy(this.#homes(), (home) => findGitFolder(home));
    this.#kept = [...byRepository].flatMap(([found, homes]) => {
      if (found === undefined) return [];
      const gitFolder = realPath(found);
      const stamp = currentStamp(recordPathIn(gitFolder), true);
      const known = this.#kept.find(
        (kept) => kept.gitFolder === gitFolder && stamp !== undefined && kept.stamp === stamp,
      );
      const record = known?.record ?? readRecord(gitFolder);
      return { gitFolder, homes: homes.map((home) => relative(gitFolder, home)), stamp, record };
    });
  }

  markOf(title: string, path: string | undefined): Mark | undefined {
    return this.#kept
      .values()
      .flatMap((kept) => kept.record.marks.filter((mark) => mark.title === title && applies(kept, mark, path)))
      .next().value;
  }

  /** Undefined if nothing says that it may have come from elsewhere. */
  standingOf(candidate: Candidate): Standing | undefined {
    const mark = this.markOf(candidate.note.title, candidate.path);
    if (mark) return mark;
    const { ownTitle, path } = candidate;
    const isMarkedAsOther = ownTitle !== undefined && this.markOf(ownTitle, path) !== undefined;
    if (isMarkedAsOther || this.#kept.some(({ record }) => record.isLost)) return { agreed: null, declined: [] };
    return this.#kept.map((kept) => duringArrival(kept, candidate)).find(Boolean);
  }

  /** Ends any arrival that a kill left open. The caller keeps syncs out, as for the next two. */
  async endArrivals(): Promise<void> {
    this.refresh();
    for (const { gitFolder, record } of this.#kept)
      if (record.arriving) writeRecord(gitFolder, await withArrivalEnded(gitFolder, record));
    this.refresh();
  }

  /** Gives a title another standing, or with none, the freedom of code that was written here. */
  set(title: string, path: string | undefined, standing: Standing | undefined, mayMove = false): void {
    const isMarked = this.markOf(title, path) !== undefined;
    for (const kept of this.#kept) {
      const { gitFolder, homes, record } = kept;
      const { own = [], others = [] } = Object.groupBy(record.marks, (mark) =>
        mark.title === title && applies(kept, mark, path) ? 'own' : 'others',
      );
      if (own.length === 0 && (isMarked || !standing)) continue;
      const anywhere = (home: string | null): Omit<Mark, keyof Standing> => ({
        title,
        home: home ?? homes.at(-1) ?? null,
        places: null,
      });
      const marks = own.length === 0 ? [anywhere(null)] : own.map((mark) => (mayMove ? anywhere(mark.home) : mark));
      const changed = standing
        ? marks.map((mark) => ({ ...mark, agreed: standing.agreed, declined: standing.declined }))
        : [];
      writeRecord(gitFolder, { ...record, marks: [...others, ...changed] });
    }
    this.refresh();
  }

  /** For when every piece of code has been given a standing. */
  replaceLost(): void {
    for (const { gitFolder, record } of this.#kept)
      if (record.isLost) writeRecord(gitFolder, { ...record, isLost: false });
    this.refresh();
  }
}
