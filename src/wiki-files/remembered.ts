import { join } from 'node:path';
import type { Edit } from '../contracts/notes.ts';
import { readValues } from '../storage/read-values.ts';

export const STATE_FILE = 'state.db';

/** An edit, with the sub-wiki that it is bound for if that is already decided. */
export interface BoundEdit extends Edit {
  home?: string;
}

export interface SubWikiNote {
  title: string;
  home: string;
  tags: string | undefined;
}

/** What a wiki's worker knows of sub-wikis that the files do not tell. */
export interface Remembered {
  heldEdits: BoundEdit[];
  subWikiNotes: SubWikiNote[];
}

/** It only reads, so any thread or command may ask while the worker runs. */
export const readRemembered = (stateFolders: string[]): Remembered => ({
  heldEdits: stateFolders.flatMap((folder) => readValues(join(folder, STATE_FILE), 'SELECT edit FROM held_edits')),
  subWikiNotes: stateFolders.flatMap((folder) =>
    readValues(join(folder, STATE_FILE), 'SELECT note FROM sub_wiki_notes'),
  ),
});
