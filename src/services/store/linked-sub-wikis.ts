// For a command that runs beside the app, and so only reads its database.
import { subWikiSchema } from '../../contracts/notes.ts';
import type { WikiOnDisk } from '../../contracts/search-worker.ts';
import { hasCode, RockpoolError } from '../../domain/errors.ts';
import { openToRead, readPages } from '../../storage/kept-database.ts';
import type { Db } from '../../storage/open-database.ts';
import { isThere, tellTerminal } from '../../storage/own-files.ts';
import { realPath } from '../../storage/paths.ts';
import { valuesIn } from '../../storage/read-values.ts';
import { readWikiFolders } from '../../storage/wiki-info.ts';
import { stateFolderOf, type Places } from '../places.ts';
import { APP_FORMAT } from './migrations.ts';
import { appDatabaseIn, SpareCopies } from './spare-copies.ts';

/** The database, or its copies if it is damaged. With none to tell what is private, a command does not go on. */
function openBesideApp(path: string, copies: SpareCopies): Db {
  let db: Db | undefined;
  try {
    db = openToRead(path, APP_FORMAT);
    if (!copies.areAheadOf(db)) return db;
  } catch (error) {
    if (hasCode(error, 'data-too-new')) throw error;
  }
  db?.close();
  const rescue = copies.rescue(readPages(path));
  if (rescue.code === 'settings-lost') throw new RockpoolError('privacy-unknown', { path });
  tellTerminal({ code: 'own-file-passed-over', details: { path } });
  return rescue.db;
}

/** The JSON values that a query selects from the app's database. */
export function readFromApp<T>({ data }: Places, sql: string, parameter: string): T[] {
  const [path, copies] = [appDatabaseIn(data), new SpareCopies(data)];
  if (!isThere(path) && !copies.exist) return [];
  const db = openBesideApp(path, copies);
  try {
    return valuesIn(db, sql, parameter);
  } finally {
    db.close();
  }
}

/** The wiki at a path, with the sub-wikis that the app has linked to it. Throws if there is no sound wiki there. */
export function linkedWikiAt(places: Places, path: string): WikiOnDisk {
  const folder = realPath(path);
  readWikiFolders(folder);
  const sql = `SELECT json_object('folder', s.folder, 'rules', json(rules))
    FROM sub_wikis s JOIN workspaces w ON w.id = workspace_id WHERE w.folder = ? AND is_listed ORDER BY s.rowid`;
  return { folder, subWikis: readFromApp(places, sql, folder).map((row) => subWikiSchema.parse(row)) };
}

/** Where the app keeps the state of the wiki in `folder`, if it has ever been a workspace. */
export function appStateFolderOf(places: Places, folder: string): string | undefined {
  const [id] = readFromApp<string>(places, 'SELECT json_quote(id) FROM workspaces WHERE folder = ?', folder);
  return id && stateFolderOf(places, id);
}
