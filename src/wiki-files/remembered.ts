import { join } from 'node:path';
import type { Edit } from '../contracts/notes.ts';
import { hasCode, RockpoolError } from '../domain/errors.ts';
import { openToRead, readPages } from '../storage/kept-database.ts';
import type { Db } from '../storage/open-database.ts';
import { isThere, tellTerminal } from '../storage/own-files.ts';
import { valuesIn } from '../storage/read-values.ts';
import { salvage } from '../storage/salvage.ts';
import { STATE_FILE, STATE_FORMAT } from './state-format.ts';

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

function readState(path: string, hasSubWikis: boolean): Remembered {
  const read = (db: Db): Remembered => {
    try {
      return {
        heldEdits: valuesIn(db, 'SELECT edit FROM held_edits'),
        subWikiNotes: valuesIn(db, 'SELECT note FROM sub_wiki_notes'),
      };
    } finally {
      db.close();
    }
  };
  try {
    return read(openToRead(path, STATE_FORMAT, { isVerified: false }));
  } catch (error) {
    if (hasCode(error, 'data-too-new')) throw error;
    // What is lost could only have told of sub-wikis.
    if (hasSubWikis) throw new RockpoolError('privacy-unknown', { path });
    tellTerminal({ code: 'own-file-passed-over', details: { path } });
    return read(salvage(STATE_FORMAT, readPages(path)));
  }
}

/** It only reads, so any thread or command may ask while the worker runs. */
export function readRemembered(stateFolders: string[], hasSubWikis: boolean): Remembered {
  const paths = stateFolders.map((folder) => join(folder, STATE_FILE));
  const states = paths.filter(isThere).map((path) => readState(path, hasSubWikis));
  return {
    heldEdits: states.flatMap(({ heldEdits }) => heldEdits),
    subWikiNotes: states.flatMap(({ subWikiNotes }) => subWikiNotes),
  };
}
