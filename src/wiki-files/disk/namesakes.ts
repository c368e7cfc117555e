import { basename } from 'node:path';
import { nameOf } from '../formats/file-parser.ts';
import type { Stored } from '../formats/format.ts';
import { isEvidentCopy } from './drive-copies.ts';

export interface Claim {
  stored: Stored;
  /** The file's folder from the top of the notes, with forward slashes and a closing one. Empty at the top. */
  folder: () => string;
  /** A note of the same title overrides a read-only file, and is no namesake of it. */
  isWritable: boolean;
}

interface Member {
  /** The titles that the file may get, best first: its name, its path, and its path with the extension. */
  wishes: [string, string, string];
  isWritable: boolean;
}

const groupsOf = ({ wishes: [name, place] }: Member): string[] => [name, `/${place}`];

/**
 * Titles the files of one folder of notes that give no title themselves. Such a file is titled with its name, unless
 * another file has that title or that name too. The result depends on which files there are, and never on their order.
 */
export class Namesakes {
  readonly #members = new Map<string, Member>();
  /** The members' paths by their first wish, and by their second behind a slash. */
  readonly #groups = new Map<string, Set<string>>();
  /** The files that give their own titles. */
  readonly #titled = new Map<string, Stored>();
  /** Made when it is first needed, which in most wikis is never. */
  #counts: Map<string, number> | undefined;

  /** Records a file, or that it is gone. Gives the paths of the files whose titles this may change. */
  set(path: string, claim: Claim | undefined): string[] {
    const affected: string[] = [];
    if (this.#titled.has(path) || this.#members.has(path)) {
      this.#count(path, -1, affected);
      this.#members.delete(path);
      this.#titled.delete(path);
    }
    if (claim && claim.stored.format !== 'meta') this.#record(path, claim);
    this.#count(path, 1, affected);
    return affected;
  }

  /** The title of a file that gives none. */
  titleOf(path: string): string | undefined {
    const member = this.#members.get(path);
    if (!member) return undefined;
    const [name, place, last] = member.wishes;
    const isFree = (group: string, title: string): boolean =>
      this.#groups.get(group)?.size === 1 && !(member.isWritable && this.#titleCounts.has(title));
    return isFree(name, name) ? name : isFree(`/${place}`, place) ? place : last;
  }

  /** Whether a new file with no title would get this name for one, once the file at `leaving` has gone. */
  isFree(name: string, leaving: string | undefined): boolean {
    const leavingTitles = this.#titlesIn(leaving ?? '').filter((title) => title === name).length;
    const members = [...(this.#groups.get(name) ?? [])];
    return members.every((path) => path === leaving) && (this.#titleCounts.get(name) ?? 0) === leavingTitles;
  }

  #titlesIn(path: string): string[] {
    const stored = this.#titled.get(path);
    return !stored || isEvidentCopy(path, stored) ? [] : stored.notes.map(({ title }) => title);
  }

  get #titleCounts(): Map<string, number> {
    if (this.#counts) return this.#counts;
    const counts = new Map<string, number>();
    for (const path of this.#titled.keys())
      for (const title of this.#titlesIn(path)) counts.set(title, (counts.get(title) ?? 0) + 1);
    return (this.#counts = counts);
  }

  #record(path: string, { stored, folder, isWritable }: Claim): void {
    const isUntitled = stored.titledBy === 'name';
    if (!isUntitled && isWritable) this.#titled.set(path, stored);
    const title = stored.notes.length === 1 ? (stored.notes[0]?.title ?? '') : '';
    if (!isUntitled && !/[/.]/.test(title)) return;
    const [name, at] = [nameOf(path, stored.format), folder()];
    const full = at + basename(path);
    const wishes: Member['wishes'] = [name, at + name, full === at + name ? `./${full}` : full];
    // A save may write the title into the file. It still counts, so that its namesakes keep their titles.
    if (isUntitled || (title !== name && wishes.includes(title))) this.#members.set(path, { wishes, isWritable });
  }

  #count(path: string, step: 1 | -1, affected: string[]): void {
    const counts = this.#counts;
    for (const title of counts || this.#groups.size > 0 ? this.#titlesIn(path) : []) {
      const count = (counts?.get(title) ?? 0) + step;
      if (count > 0) counts?.set(title, count);
      else counts?.delete(title);
      if (this.#groups.size === 0) continue;
      for (const group of [title, `/${title}`]) affected.push(...(this.#groups.get(group) ?? []));
    }
    const member = this.#members.get(path);
    for (const key of member ? groupsOf(member) : []) {
      const group = this.#groups.get(key) ?? new Set();
      if (step > 0) group.add(path);
      else group.delete(path);
      if (group.size > 0) this.#groups.set(key, group);
      else this.#groups.delete(key);
      if (group.size <= 2) affected.push(...group);
    }
  }
}
