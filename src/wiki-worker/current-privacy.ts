import type { Fields } from '../domain/fields.ts';
import type { NoteFiles } from '../wiki-files/disk/note-files.ts';
import { Privacy } from '../wiki-files/privacy.ts';
import { readRemembered } from '../wiki-files/remembered.ts';
import type { RunningWiki } from './running-wiki/running-wiki.ts';
import type { Router } from './store/router.ts';
import type { ShownNotes } from './store/shown-notes.ts';
import type { StateDb } from './store/state-db.ts';

export interface PrivacyParts {
  db: StateDb;
  files: NoteFiles;
  running: RunningWiki;
  router: Router;
  shown: ShownNotes;
}

/** What is private now. Until TiddlyWiki has started, no rule's filter can be run. */
export function judgePrivacy({ db, files, running, router, shown }: PrivacyParts, appStateFolders: string[]): Privacy {
  const matches = (filter: string, note: Fields): boolean | undefined => {
    try {
      const isSound = running.canRun(filter) && router.faultsIn(filter).length === 0;
      return isSound ? running.firstResult(filter, note) !== undefined : undefined;
    } catch {
      return undefined;
    }
  };
  const apps = readRemembered(appStateFolders, router.subWikis.length > 0);
  return new Privacy({
    heldEdits: [...db.heldEdits.all(), ...apps.heldEdits],
    subWikiNotes: [...db.subWikiNotes.all(), ...apps.subWikiNotes],
    files,
    subWikis: router.subWikis,
    notes: [...shown.all()],
    matches: running.isStarted ? matches : undefined,
  });
}
