// The way in for files from another device, whatever has carried them: what they bring of code is marked as it arrives.
import { basename, dirname, join, relative, sep } from 'node:path';
import { CONFLICT_OF, fromConflictCopy } from '../../domain/conflict-copy.ts';
import type { Fields } from '../../domain/fields.ts';
import { isInside, realPath } from '../../storage/paths.ts';
import { WIKI_INFO } from '../../storage/wiki-info.ts';
import { isIgnoredFolder } from '../disk/ignored-names.ts';
import { wikiSources } from '../disk/sources.ts';
import { FILES_LIST } from '../formats/files-list.ts';
import { fingerprintOf } from './fingerprint.ts';
import { chainAt, readPlaces } from './read-places.ts';
import { readRecord, writeRecord, type CodeRecord, type Found, type Mark, type Place } from './record.ts';

/** Its paths are absolute. */
export interface Arrival {
  gitFolder: string;
  /** The folder that is being synced. */
  folder: string;
  isSubWiki: boolean;
  /** The files that will be written or deleted. */
  changed: string[];
  /** Every file that the other side has, and the links among them. */
  files: string[];
  links: string[];
}

/** Besides the changed files, whatever makes notes out of other files: a change anywhere may reach a wiki through it. */
function placesOf({ gitFolder, folder, isSubWiki, changed, files, links }: Arrival): Place[] {
  const foldersOf = (name: string, paths: string[]): string[] =>
    paths.filter((path) => basename(path).toLowerCase() === name).map((path) => dirname(path));
  const wikis = [...new Set([...(isSubWiki ? [] : [folder]), ...foldersOf(WIKI_INFO, files)])];
  const homes = wikis.map((home) => ({
    home,
    roots: wikiSources(chainAt(home)).at(-1)?.roots ?? [join(home, 'tiddlers')],
  }));
  if (isSubWiki) homes.push({ home: folder, roots: [folder] });
  const homesOf = (path: string): string[] =>
    homes
      .filter(({ roots }) =>
        roots.some((root) => isInside(root, path) && !relative(root, path).split(sep).some(isIgnoredFolder)),
      )
      .map(({ home }) => home);
  const place = (kind: Place['kind'], path: string, home: string | null): Place => ({
    kind,
    path: relative(gitFolder, path),
    home: home && relative(gitFolder, home),
  });

  const isChanged = new Set(changed);
  const leadsToChange = (link: string, target = realPath(link)): boolean =>
    isChanged.has(`${link}.meta`) || changed.some((path) => isInside(target, path));
  const isLoaded = (path: string): boolean => homesOf(path).length > 0;
  const lists = foldersOf(FILES_LIST, [...files, ...changed]).filter(isLoaded);
  const direct = changed.map((path) => path.replace(/\.meta$/i, ''));
  const paths = new Set(
    [...direct, ...lists, ...links.filter((link) => isLoaded(link) && leadsToChange(link))].filter(
      // Below a list, only the list says which files are notes.
      (path) => !lists.some((list) => list !== path && isInside(list, path)),
    ),
  );
  return [
    ...[...paths].flatMap((path) =>
      (isLoaded(path) ? homesOf(path) : [null]).map((home) => place('notes', path, home)),
    ),
    ...wikis.map((wiki) => place('plugins', wiki, wiki)),
    ...foldersOf(WIKI_INFO, changed).map((wiki) => place('wiki', wiki, wiki)),
  ];
}

/** A conflict copy does not run, but settling its conflict may put what it holds into the note. */
const codeOf = (note: Fields | null | undefined): string | null =>
  fingerprintOf(note) ?? (note?.[CONFLICT_OF] === undefined ? null : fingerprintOf(fromConflictCopy(note)));

const keyOfPlace = ({ kind, path, home }: Place): string => JSON.stringify([kind, path, home]);
/** What no wiki is known to load may never have run, so it vouches for nothing beyond its own file. */
const keyOf = (title: string, { home, path }: Pick<Place, 'home'> & Partial<Place>): string =>
  JSON.stringify([title, home, home === null ? path : null]);

function marksAfter(marks: Mark[], places: Place[], before: Found[], after: Found[]): Mark[] {
  const reread = new Set(places.map(keyOfPlace));
  const byKey = new Map(
    marks.map((mark): [string, Mark] => [
      keyOf(mark.title, { ...mark.places?.[0], home: mark.home }),
      { ...mark, places: mark.places?.filter((place) => !reread.has(keyOfPlace(place))) ?? null },
    ]),
  );
  const earlier = Map.groupBy(before, ({ note, place }) => keyOf(note.title, place));
  for (const { note, place } of after) {
    const { title } = note;
    const key = keyOf(title, place);
    const known = byKey.get(key);
    const agreed = known ? [known.agreed] : (earlier.get(key) ?? []).map((found) => found.note);
    if (codeOf(note) === null || agreed.some((version) => codeOf(version) === codeOf(note))) continue;
    const standIn = place.home === null ? null : (agreed.at(-1) ?? null);
    const mark = known ?? { title, home: place.home, places: [], agreed: standIn, declined: [] };
    mark.places?.push(place);
    byKey.set(key, mark);
  }
  return [...byKey.values()].filter((mark) => mark.places?.length !== 0);
}

/** The record with its unfinished arrival, if it has one, turned into marks. */
export async function withArrivalEnded(gitFolder: string, record: CodeRecord): Promise<CodeRecord> {
  if (!record.arriving) return record;
  const { places, before } = record.arriving;
  return {
    ...record,
    arriving: null,
    marks: marksAfter(record.marks, places, before, await readPlaces(gitFolder, places)),
  };
}

/**
 * Lets `write` put files from another device in place, and marks the code that is new or changed by that. The record
 * is on disk before the first file, so no kill can leave code unmarked. The caller holds the lock on the work tree.
 */
export async function admitFiles<T>(arrival: Arrival, write: () => T): Promise<T> {
  const { gitFolder } = arrival;
  const record = await withArrivalEnded(gitFolder, readRecord(gitFolder));
  const places = placesOf(arrival);
  const before = await readPlaces(gitFolder, places);
  writeRecord(gitFolder, {
    ...record,
    arriving: { places, before: before.filter(({ note }) => codeOf(note) !== null) },
  });
  try {
    return write();
  } finally {
    writeRecord(gitFolder, await withArrivalEnded(gitFolder, { ...record, arriving: { places, before } }));
  }
}

/** The titles of the code in a repository's wikis that the user has not answered for. */
export const unansweredIn = (gitFolder: string): string[] => [
  ...new Set(
    readRecord(gitFolder)
      .marks.filter(({ home, places, declined }) => home !== null && places !== null && declined.length === 0)
      .map(({ title }) => title),
  ),
];
