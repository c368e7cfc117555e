import { CONFLICT_OF, fromConflictCopy, makeConflictCopy } from '../../domain/conflict-copy.ts';
import { recordOf, withRecord, withWriters, type Writer } from '../../domain/conflict-record.ts';
import type { FindLines } from './doubt-renames.ts';
import { mergeBytes } from './merge-plain-files.ts';
import { holdsExactly, NoteEditor } from './note-editor.ts';
import { notesIn, parseFile, type NoteFile, type PlacedNote } from './note-files.ts';
import { planMerge, type NotePlan } from './plan-merge.ts';

/** A note file's three versions, and the side whose file the merge starts from. */
export interface FileVersions {
  path: string;
  base?: NoteFile;
  ours?: NoteFile;
  theirs?: NoteFile;
  start: 'ours' | 'theirs';
}

export interface Surroundings {
  /** Every path of both sides. */
  paths: string[];
  /** The titles of conflict copies in files that the merge does not touch. */
  copyTitles(): Promise<string[]>;
  findLines: FindLines;
  /** Who last changed a file on one side. */
  writerOf(side: 'ours' | 'theirs', file: NoteFile | undefined): Promise<Writer>;
  /** Where a copy must go, if the wiki would not load it from beside its note. */
  copyFolder(file: NoteFile): string | undefined;
}

/** Of the files that could keep a note, one with its final title, and then one that was moved on purpose. */
function bestHolder({ base, merged }: NotePlan, holders: PlacedNote[]): PlacedNote | undefined {
  const score = ({ fields, file }: PlacedNote): number =>
    (fields.title === merged?.title ? 2 : 0) + (file.path === base?.file.path ? 0 : 1);
  return holders.toSorted((a, b) => score(b) - score(a))[0];
}

/** A merge of the file's lines also keeps what is no part of a note, such as comments. It serves if its notes are right. */
function mergedByLine({ path, base, ours, theirs }: FileVersions, wanted: NoteFile | undefined): NoteFile | undefined {
  if (!base || !ours || !theirs || !wanted) return undefined;
  const bodies = { base: base.content.body, mine: ours.content.body, theirs: theirs.content.body };
  const body = mergeBytes(path, bodies).mine;
  const file = parseFile(path, ours.scope, body, ours.content.meta);
  return holdsExactly(file, wanted.parsed.notes) ? file : undefined;
}

/** Gives the files that must differ from those that the merge starts from, and the titles that got a conflict copy. */
export async function mergeNoteFiles(
  versions: FileVersions[],
  around: Surroundings,
): Promise<{ files: Map<string, NoteFile | undefined>; conflicts: string[] }> {
  const side = (name: 'base' | 'ours' | 'theirs'): PlacedNote[] => notesIn(versions.map((version) => version[name]));
  const plans = await planMerge(side('base'), side('ours'), side('theirs'), around.findLines);
  const start = new Map(versions.map((version) => [version.path, version[version.start]]));
  const editor = new NoteEditor(start, around.paths);

  // Removals come first, since they free titles within a file, and paths.
  const keepers = plans.map((plan) => {
    const holders = [plan.ours, plan.theirs].flatMap((note) =>
      note && start.get(note.file.path) === note.file ? note : [],
    );
    const keeper = plan.merged ? bestHolder(plan, holders) : undefined;
    for (const holder of holders) if (holder !== keeper) editor.remove(holder);
    return keeper;
  });
  plans.forEach(({ merged, ours, theirs }, index) => {
    const [keeper, source] = [keepers[index], theirs ?? ours];
    if (merged && keeper) editor.replace(keeper, merged);
    else if (merged && source) editor.bringIn(source, merged);
  });
  for (const version of versions) {
    const file = version.start === 'ours' && mergedByLine(version, editor.changed.get(version.path));
    if (file) editor.set(version.path, file);
  }

  const conflicts = new Set<string>();
  const losers = plans.flatMap(({ losers: lost, ours, theirs }) => lost.map((loser) => ({ ...loser, ours, theirs })));
  const taken = new Set(
    losers.length === 0 ? [] : [...(await around.copyTitles()), ...plans.map(({ merged }) => merged?.title)],
  );
  for (const { fields, title, ours, theirs } of losers) {
    const note = theirs ?? ours;
    const original =
      fields[CONFLICT_OF] === undefined
        ? withWriters(
            { ...fields, title },
            { mine: await around.writerOf('ours', ours?.file), theirs: await around.writerOf('theirs', theirs?.file) },
          )
        : withRecord(fromConflictCopy(fields), recordOf(fields));
    const copy = makeConflictCopy(original, original.title, (candidate) => taken.has(candidate));
    taken.add(copy.title);
    conflicts.add(original.title);
    if (note) editor.addBeside(note.file, copy, around.copyFolder(note.file));
  }
  return { files: editor.changed, conflicts: [...conflicts] };
}
