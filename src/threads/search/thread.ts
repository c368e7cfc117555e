// The entry of the thread that searches any wiki's index, whether or not that wiki is running.
import { workerData, type MessagePort } from 'node:worker_threads';
import { searchThreadContracts } from '../../contracts/search-worker.ts';
import { emitterPortChannel } from '../../ipc/channel.ts';
import { serve } from '../../ipc/dispatcher.ts';
import { findNotes } from '../../wiki-files/search-index/find-notes.ts';
import { indexFromDisk, privacyFromDisk } from './from-disk.ts';
import { isDamage } from '../../storage/open-database.ts';
import { IndexFile } from '../../wiki-files/search-index/index-db.ts';
import { Vectors } from './vectors.ts';

const { options, port } = workerData as { options: { cacheFolder: string }; port: MessagePort };
const wikis = new Map<string, { file: IndexFile; pending: Set<string> }>();

function wikiAt(folder: string): { file: IndexFile; pending: Set<string> } {
  const wiki = wikis.get(folder) ?? { file: new IndexFile(options.cacheFolder, folder), pending: new Set<string>() };
  wikis.set(folder, wiki);
  return wiki;
}

/** Through the index's own connection, so that its file is there and sound. */
function withVectors<T>(folder: string, modelId: string, work: (vectors: Vectors) => T): Promise<T> {
  return wikiAt(folder).file.use(() => {
    const vectors = new Vectors(options.cacheFolder, folder, modelId);
    try {
      return work(vectors);
    } catch (error) {
      if (isDamage(error)) vectors.closeAfterDamage();
      throw error;
    } finally {
      vectors.close();
    }
  });
}

serve(emitterPortChannel(port), searchThreadContracts, {
  index: {
    refresh: (wiki) => wikiAt(wiki.folder).file.use((db) => indexFromDisk(db, wiki, wikiAt(wiki.folder).pending)),
    pending: (folder) => wikiAt(folder).pending.size,
    publicAmong: async (wiki, stateFolder, titles) => (await privacyFromDisk(wiki, stateFolder)).publicAmong(titles),
    find: (folder, query, limit) => wikiAt(folder).file.use((db) => findNotes(db, query, limit)),
  },
  vectors: {
    missing: (folder, model) => withVectors(folder, model, (vectors) => vectors.missing()),
    passages: (folder, model, ids) => withVectors(folder, model, (vectors) => vectors.passages(ids)),
    add: (folder, model, rows) => withVectors(folder, model, (vectors) => vectors.add(rows)),
    nearest: (folder, model, vector, limit) => withVectors(folder, model, (vectors) => vectors.nearest(vector, limit)),
  },
});
