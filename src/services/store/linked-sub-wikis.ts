// For a command that runs beside the app, and so only reads its database.
import { join } from 'node:path';
import { subWikiSchema } from '../../contracts/notes.ts';
import type { WikiOnDisk } from '../../contracts/search-worker.ts';
import { realPath } from '../../storage/paths.ts';
import { readValues } from '../../storage/read-values.ts';
import { readWikiFolders } from '../../storage/wiki-info.ts';
import { stateFolderOf, type Places } from '../places.ts';

/** The JSON values that a query selects from the app's database. */
export const readFromApp = <T>({ data }: Places, sql: string, parameter: string): T[] =>
  readValues<T>(join(data, 'rockpool.db'), sql, parameter);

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
