// Three devices change one wiki at random, and sync, and are killed while syncing. Every line that they write is
// unique, so at the end each must be somewhere unless a device that could see it deleted it.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Progress } from '../contracts/git-thread.ts';
import { CONFLICT_OF } from '../domain/conflict-copy.ts';
import type { Fields } from '../domain/fields.ts';
import { blankTemplate, printFile, type Template } from '../wiki-files/formats/file-printer.ts';
import { notesIn, type PlacedNote } from '../threads/git/note-files.ts';
import { filesUnder, fingerprintOf, putFile } from './files.ts';
import { cloneDevice, gitIn, noteFilesOf, notesOf, syncDevice, twoDevices } from './git-devices.ts';
import { syncAndKill, type KillPoint } from './git-kill.ts';

const FORMATS: [extension: string, template: Template, type?: string][] = [
  ['.tid', blankTemplate('tid')],
  ['.json', blankTemplate('json')],
  ['.md', blankTemplate('markdown'), 'text/markdown'],
  ['.txt', blankTemplate('pair'), 'text/plain'],
];
/** Few titles, so that devices often touch the same note. */
const TITLES = Array.from({ length: 12 }, (_item, index) => `Note ${index}`);
/** About as many as a sync with a merge starts. */
const MOST_GITS = 38;
const linesOf = ({ text }: Fields): string[] => text?.split('\n').filter(Boolean) ?? [];

export type SimulationReport = Record<
  | 'edits'
  | 'renames'
  | 'deletes'
  | 'syncs'
  | 'kills'
  | 'savesDuringSync'
  | 'conflicts'
  | 'linesWritten'
  | 'linesDeleted',
  number
>;

class Simulation {
  readonly report: SimulationReport = {
    edits: 0,
    renames: 0,
    deletes: 0,
    syncs: 0,
    kills: 0,
    savesDuringSync: 0,
    conflicts: 0,
    linesWritten: 0,
    linesDeleted: 0,
  };
  /** Lines that were written, and that nobody has deleted. */
  readonly owed = new Set<string>();
  #state: number;
  #clock = Date.UTC(2026, 0, 1);

  constructor(seed: number) {
    this.#state = seed;
  }

  /** From 0 up to `limit`, by a linear congruential generator. */
  random(limit: number): number {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * limit);
  }

  pick<T>(items: readonly T[]): T {
    return items[this.random(items.length)] as T;
  }

  async step(device: string): Promise<void> {
    const roll = this.random(100);
    if (roll < 68) return this.change(device);
    if (roll < 90) return this.sync(device, roll >= 83);
    const point = this.pick<KillPoint>([
      { at: 'git', count: 1 + this.random(MOST_GITS) },
      { at: 'git', count: 1 + this.random(MOST_GITS), delayMs: 1 + this.random(15) },
      { at: 'rename', count: 1 + this.random(5) },
    ]);
    if (await syncAndKill(device, point, join(device, '..', 'compiled'))) this.report.kills++;
    else this.report.syncs++;
  }

  async sync(device: string, isSavedDuring: boolean): Promise<void> {
    let due = isSavedDuring ? this.pick(['fetching', 'merging', 'merging', 'pushing']) : undefined;
    const onProgress = ({ step }: Progress): void => {
      if (step !== due) return;
      due = undefined;
      this.report.savesDuringSync++;
      this.change(device);
    };
    const { conflicts } = await syncDevice(device, { onProgress });
    this.report.conflicts += conflicts.length;
    this.report.syncs++;
  }

  change(device: string): void {
    const notes = notesIn(noteFilesOf(device));
    const title = this.pick(TITLES);
    const note = notes.find(({ fields }) => fields.title === title);
    const roll = this.random(100);
    if (note && roll < 88) return this.#edit(device, note);
    if (note) return this.#delete(device, note);
    const [copies, plain] = [true, false].map((isCopy) =>
      notes.filter(({ fields }) => CONFLICT_OF in fields === isCopy),
    );
    if (roll < 25 && plain?.length) return this.#rename(device, this.pick(plain), title);
    if (roll < 40 && copies?.length) return this.#delete(device, this.pick(copies));
    this.report.edits++;
    this.#create(device, {
      title,
      created: this.#now(),
      modified: this.#now(),
      text: [this.#line(), this.#line(), this.#line()].join('\n'),
    });
  }

  #now(): string {
    return new Date((this.#clock += 1000)).toISOString().replace(/\D/g, '');
  }

  #line(): string {
    const line = `line ${++this.report.linesWritten}`;
    this.owed.add(line);
    return line;
  }

  #forget(lines: string[]): void {
    for (const line of lines) if (this.owed.delete(line)) this.report.linesDeleted++;
  }

  #write(device: string, path: string, template: Template, fields: Fields): void {
    const { body, meta } = printFile(path, template, fields.title, fields).content;
    if (meta) putFile(join(device, `${path}.meta`), meta);
    putFile(join(device, path), body);
  }

  #create(device: string, { type: _type, ...fields }: Fields): void {
    const [extension, template, type] = this.pick(FORMATS);
    let path = `tiddlers/${fields.title}${extension}`;
    for (let number = 1; existsSync(join(device, path)) || existsSync(join(device, `${path}.meta`)); number++) {
      path = `tiddlers/${fields.title}_${number}${extension}`;
    }
    this.#write(device, path, template, { ...fields, ...(type && { type }) });
  }

  #edit(device: string, { file, fields }: PlacedNote): void {
    const lines = linesOf(fields);
    this.#forget(lines.splice(this.random(lines.length + 1), this.random(3) === 0 ? 1 : 0, this.#line()));
    this.#write(device, file.path, file.parsed, { ...fields, modified: this.#now(), text: lines.join('\n') });
    this.report.edits++;
  }

  #remove(device: string, { file }: PlacedNote): void {
    for (const suffix of ['', '.meta']) rmSync(join(device, file.path + suffix), { force: true });
  }

  #rename(device: string, note: PlacedNote, title: string): void {
    this.#create(device, { ...note.fields, title, modified: this.#now() });
    this.#remove(device, note);
    this.report.renames++;
  }

  #delete(device: string, note: PlacedNote): void {
    this.#forget(linesOf(note.fields));
    this.#remove(device, note);
    this.report.deletes++;
  }
}

/** Throws if the devices differ, a line is lost, a title is held twice, a conflict marker is left or git finds damage. */
export async function simulate(root: string, seed: number, steps: number): Promise<SimulationReport> {
  const { a, b, remote } = await twoDevices(root, {});
  const devices = [a, b, cloneDevice(join(root, 'c'), remote)];
  const simulation = new Simulation(seed);
  for (let step = 0; step < steps; step++) await simulation.step(simulation.pick(devices));
  for (const device of [...devices, a, b]) await simulation.sync(device, false);

  for (const device of devices) {
    assert.equal(gitIn(device, 'rev-parse', 'HEAD'), gitIn(remote, 'rev-parse', 'main'));
    assert.equal(gitIn(device, 'status', '--porcelain'), '');
    assert.deepEqual(fingerprintOf(join(device, 'tiddlers')), fingerprintOf(join(a, 'tiddlers')));
  }
  const present = new Set(Object.values(notesOf(a)).flatMap(linesOf));
  assert.deepEqual([...simulation.owed.difference(present)], [], 'Lines were lost.');
  for (const name of filesUnder(join(a, 'tiddlers')))
    assert.doesNotMatch(readFileSync(join(a, 'tiddlers', name), 'utf8'), /<{7}|={7}|>{7}/);
  for (const folder of [...devices, remote]) assert.equal(gitIn(folder, 'fsck', '--strict', '--no-dangling'), '');
  return simulation.report;
}
