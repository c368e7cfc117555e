// Kills a wiki's worker again and again while it saves, and checks the folder and the trash after each kill.
import Database from 'better-sqlite3';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { firstValueFrom } from 'rxjs';
import type { Edit } from '../contracts/notes.ts';
import type { WorkerOptions } from '../contracts/worker.ts';
import { CONFLICT_OF } from '../domain/conflict-copy.ts';
import { sameFields, type Fields } from '../domain/fields.ts';
import { STATE_FILE } from '../wiki-files/state-format.ts';
import { filesUnder, putFile, putWiki } from './files.ts';
import { byTitle, KillModel, PRIVATE_TAG, SECRET, wordsOf, type Kind, type Random, type Step } from './kill-model.ts';
import { startWikiProcess, type WikiProcess } from './kill-process.ts';
import { viewNotes } from './view-notes.ts';

export interface KillReport {
  /** The edits that were acknowledged, by kind. */
  edits: Partial<Record<Kind, number>>;
  /** What became of the edit that each kill left without an answer. */
  cutShort: { whole: number; notAtAll: number; titleCleared: number };
}

interface TrashRow {
  id: number;
  home: string | null;
  fields: Fields;
}

function seeded(seed: number): Random {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

class KillRun {
  readonly report: KillReport = { edits: {}, cutShort: { whole: 0, notAtAll: 0, titleCleared: 0 } };
  readonly #root: string;
  readonly #random: Random;
  readonly #model: KillModel;
  readonly #options: WorkerOptions & { stateFolder: string };
  /** The steps whose effect on the trash and on conflict copies has not been checked. */
  #unchecked: Step[] = [];
  #unanswered: Step | undefined;
  #lastTrashId = 0;
  #trashAtLastCheck: TrashRow[] = [];

  constructor(root: string, seed: number, cacheFolder: string) {
    this.#root = root;
    this.#random = seeded(seed);
    this.#model = new KillModel(this.#random);
    const bundle = JSON.stringify(Object.values(this.#model.notes));
    putFile(join(root, 'private', '.git', 'HEAD'), '');
    this.#options = {
      folder: putWiki(join(root, 'wiki'), { 'tiddlywiki.info': '{}', 'tiddlers/bundle.json': bundle }),
      subWikis: [{ folder: join(root, 'private'), rules: { tags: [PRIVATE_TAG], tagTree: false, filter: '' } }],
      cacheFolder,
      stateFolder: join(root, 'state'),
    };
  }

  /** Starts the worker, checks the wiki, and unless this is the `last` round edits it until the worker is killed. */
  async round(kill: 'at-a-moment' | 'at-a-file-call' | 'last'): Promise<void> {
    const child = startWikiProcess(this.#options, kill === 'at-a-file-call' ? 1 + this.#random(40) : undefined);
    try {
      const notes = await viewNotes(child.services.view);
      const { problems, unsaved } = await firstValueFrom(child.services.life.health$());
      assert.deepEqual([...problems, ...unsaved], []);
      const copies = notes.filter((note) => note[CONFLICT_OF]);
      const again = this.#check(
        notes.filter((note) => !note[CONFLICT_OF]),
        copies,
      );
      if (kill === 'last') return;
      // Counted in edits, so that a slow machine gets as far as a fast one.
      let editsLeft = kill === 'at-a-moment' ? this.#random(10) : Infinity;
      const delay = this.#random(15);
      const apply = (edit: Edit): Promise<boolean> => {
        if (editsLeft-- === 0) setTimeout(() => void child.kill(), delay);
        return child.apply(edit);
      };
      await this.#editUntilKilled(apply, again, copies);
      assert.deepEqual(await child.ended, [null, 'SIGKILL']);
      // Before any repair, and in temporary files too.
      assert.ok(!this.#mainFolderText().includes(SECRET), 'A private text is in the main folder.');
    } finally {
      await child.kill();
    }
  }

  /** Like a view, it first sends the edit that had no answer `again`, whether or not that has happened. */
  async #editUntilKilled(apply: WikiProcess['apply'], again: Step | undefined, copies: Fields[]): Promise<void> {
    if (again) {
      if (!(await apply(again.edit))) return;
      if (this.#unanswered) this.#accept(again);
    }
    this.#unanswered = undefined;
    for (const copy of copies) if (!(await apply({ title: copy.title, fields: null, base: copy }))) return;
    while (await apply((this.#unanswered = this.#model.nextStep()).edit)) {
      this.#accept(this.#unanswered);
      this.report.edits[this.#unanswered.kind] = (this.report.edits[this.#unanswered.kind] ?? 0) + 1;
    }
  }

  #accept(step: Step): void {
    this.#model.accept(step);
    this.#unchecked.push(step);
  }

  /** Gives the step that had no answer. */
  #check(notes: Fields[], copies: Fields[]): Step | undefined {
    const [found, step] = [byTitle(notes), this.#unanswered];
    const { cutShort } = this.report;
    const cleared = byTitle(Object.values(this.#model.notes).filter(({ title }) => title !== step?.edit.title));
    if (step && isDeepStrictEqual(found, step.after)) {
      cutShort.whole++;
      this.#accept(step);
      this.#unanswered = undefined;
    } else if (step?.kind === 'rename-over' && isDeepStrictEqual(found, cleared)) {
      // The note that a rename replaces goes to the trash in a step of its own.
      cutShort.titleCleared++;
      this.#model.notes = cleared;
      this.#unchecked.push(step);
    } else if (step) cutShort.notAtAll++;
    assert.deepEqual(found, this.#model.notes);
    this.#checkKept(copies);

    const inMain = new Set(wordsOf({ title: '', text: this.#mainFolderText() }));
    const exposed = notes.filter(
      (note) => note.tags === PRIVATE_TAG && wordsOf(note).every((word) => inMain.has(word)),
    );
    assert.deepEqual(
      exposed.filter(({ title }) => !copies.some((copy) => copy[CONFLICT_OF] === title)),
      [],
    );
    assert.deepEqual(
      filesUnder(this.#root).filter((name) => name.includes('.rockpool-')),
      [],
    );
    return step;
  }

  #checkKept(copies: Fields[]): void {
    const fresh = this.#newInTrash();
    // A step that is sent again finds its note in the trash from the round before.
    const trash = [...this.#trashAtLastCheck, ...fresh];
    for (const { kind, trashed, outvoted } of this.#unchecked) {
      const entry = trash.findLast(({ fields }) => sameFields(fields, trashed));
      if (trashed) assert.ok(entry, `After a ${kind}, ${trashed.title} is not in the trash.`);
      if (entry) assert.equal(entry.home !== null, trashed?.tags === PRIVATE_TAG, 'It would be restored elsewhere.');
      if (outvoted) assert.ok(copies.flatMap(wordsOf).includes(outvoted), `${outvoted} is in no conflict copy.`);
    }
    this.#unchecked = [];
    if (fresh.length > 0) this.#trashAtLastCheck = trash.slice(-50);
  }

  #newInTrash(): TrashRow[] {
    const db = new Database(join(this.#options.stateFolder, STATE_FILE), { readonly: true });
    const query = 'SELECT id, home, fields FROM trash WHERE id > ? ORDER BY id';
    const rows = db.prepare<[number], Omit<TrashRow, 'fields'> & { fields: string }>(query).all(this.#lastTrashId);
    db.close();
    this.#lastTrashId = rows.at(-1)?.id ?? this.#lastTrashId;
    return rows.map((row) => ({ ...row, fields: JSON.parse(row.fields) as Fields }));
  }

  #mainFolderText(): string {
    const { folder } = this.#options;
    return filesUnder(folder)
      .map((name) => readFileSync(join(folder, name), 'utf8'))
      .join('\n');
  }
}

/** Half of the kills come at a random moment, and half at a random step between file operations. Throws on a loss. */
export async function simulateKills(
  root: string,
  seed: number,
  kills: number,
  cacheFolder = join(root, 'cache'),
): Promise<KillReport> {
  const run = new KillRun(root, seed, cacheFolder);
  for (let round = 0; round <= kills; round++) {
    await run
      .round(round === kills ? 'last' : round % 2 === 0 ? 'at-a-moment' : 'at-a-file-call')
      .catch((cause: unknown) => {
        throw new Error(`Seed ${seed} failed after ${round} kills.`, { cause });
      });
  }
  return run.report;
}
