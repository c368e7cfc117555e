import type { Fields } from '../domain/fields.ts';
import { Privacy } from '../wiki-files/privacy.ts';
import { readRemembered } from '../wiki-files/remembered.ts';
import type { OpenWiki } from './open-wiki.ts';

/** What is private now. Until TiddlyWiki has started, no rule's filter can be run. */
export function judgePrivacy({ db, files, running, router, shown }: OpenWiki, appStateFolders: string[]): Privacy {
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
