// For a command that runs beside the app, and so only reads its database.
import { join } from 'node:path';
import { subWikiSchema, type SubWiki } from '../../contracts/notes.ts';
import { readValues } from '../../storage/read-values.ts';
import { stateFolderOf, type Places } from '../places.ts';

/** The sub-wikis of the wiki in `folder`. */
export function linkedSubWikis(databasePath: string, folder: string): SubWiki[] {
  const sql = `SELECT json_object('folder', s.folder, 'rules', json(rules))
    FROM sub_wikis s JOIN workspaces w ON w.id = workspace_id WHERE w.folder = ? AND is_listed ORDER BY s.rowid`;
  return readValues(databasePath, sql, folder).map((row) => subWikiSchema.parse(row));
}

/** Where the app keeps the state of the wiki in `folder`, if it has ever been a workspace. */
export function appStateFolderOf(places: Places, folder: string): string | undefined {
  const sql = 'SELECT json_quote(id) FROM workspaces WHERE folder = ?';
  const [id] = readValues<string>(join(places.data, 'rockpool.db'), sql, folder);
  return id && stateFolderOf(places, id);
}
