import type { SearchWorkerContracts } from '../contracts/search-worker.ts';
import type { Services } from '../ipc/contract.ts';
import type { OpenWiki } from './open-wiki.ts';

export function searchWorkerServices(opened: () => OpenWiki): Services<SearchWorkerContracts> {
  const ready = async (): Promise<OpenWiki> => {
    await opened().ready;
    return opened();
  };
  return {
    search: {
      words: async (query, scope) => (await ready()).index.find(query, scope),
      backlinks: async (subject, { includeSubWikis }) => {
        const wiki = await ready();
        const titles = wiki.running.filter('[<subject>backlinks[]]', { subject });
        return includeSubWikis ? titles : titles.filter((title) => !wiki.isPrivate(title));
      },
      catchUp: async () => (await ready()).index.catchUp(),
      pending: () => opened().index.pending,
    },
  };
}
