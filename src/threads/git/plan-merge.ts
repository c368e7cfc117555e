// Decides, note by note, what a merge is to hold. It knows nothing of git or of file formats.
import { sameFields, type Fields } from '../../domain/fields.ts';
import { CONFLICT_OF } from '../../domain/conflict-copy.ts';
import { mergeNotes } from '../../domain/merge-notes.ts';
import { dropDoubtfulRenames, type FindLines } from './doubt-renames.ts';
import { followNotes, matchTitles, newNotes } from './match-notes.ts';
import type { PlacedNote } from './note-files.ts';

/** One note in the three versions, and what becomes of it. */
export interface NotePlan {
  base?: PlacedNote;
  ours?: PlacedNote;
  theirs?: PlacedNote;
  merged: Fields | null;
  /** Versions to keep as conflict copies, each with the title of the note that it lost to. */
  losers: { fields: Fields; title: string }[];
}

function planNote(base?: PlacedNote, ours?: PlacedNote, theirs?: PlacedNote): NotePlan {
  const [was, mine, other] = [base?.fields ?? null, ours?.fields ?? null, theirs?.fields ?? null];
  // Two devices gave the same number to different conflict copies, and each must stay whole.
  const areRivalCopies = !was && mine?.[CONFLICT_OF] !== undefined && other && !sameFields(mine, other);
  const { merged, conflicting } = areRivalCopies ? { merged: mine, conflicting: other } : mergeNotes(was, mine, other);
  return {
    base,
    ours,
    theirs,
    merged,
    losers: merged && conflicting ? [{ fields: conflicting, title: merged.title }] : [],
  };
}

/** Where a rename has led two notes to one title, the one that has it here keeps it. */
function settleTitles(plans: NotePlan[]): void {
  const keyOf = ({ merged, ours, theirs }: NotePlan): string => `${(ours ?? theirs)?.file.scope}\0${merged?.title}`;
  const living = plans.filter(({ merged }) => merged);
  for (const rivals of Map.groupBy(living, keyOf).values()) {
    const hasItHere = ({ ours, merged }: NotePlan): boolean => ours?.fields.title === merged?.title;
    const keeper = rivals.find(hasItHere);
    // Two files that held one title on their side already are the user's to sort out.
    if (!keeper || keeper.theirs?.fields.title === keeper.merged?.title) continue;
    for (const plan of rivals) {
      if (!plan.merged || hasItHere(plan)) continue;
      if (!sameFields(plan.merged, keeper.merged)) plan.losers.push({ fields: plan.merged, title: plan.merged.title });
      plan.merged = null;
    }
  }
}

export async function planMerge(
  base: PlacedNote[],
  ours: PlacedNote[],
  theirs: PlacedNote[],
  find: FindLines,
): Promise<NotePlan[]> {
  const [toOurs, toTheirs] = [followNotes(base, ours), followNotes(base, theirs)];
  await dropDoubtfulRenames(base, toOurs, toTheirs, find);
  await dropDoubtfulRenames(base, toTheirs, toOurs, find);
  const [ourNew, theirNew] = [newNotes(ours, toOurs), newNotes(theirs, toTheirs)];
  const twins = matchTitles(ourNew, theirNew);
  const plans = [
    ...base.map((note) => planNote(note, toOurs.get(note), toTheirs.get(note))),
    ...ourNew.map((note) => planNote(undefined, note, twins.get(note))),
    ...newNotes(theirNew, twins).map((note) => planNote(undefined, undefined, note)),
  ];
  settleTitles(plans);
  return plans;
}
