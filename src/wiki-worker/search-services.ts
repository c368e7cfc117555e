import type { SearchWorkerContracts } from '../contracts/search-worker.ts';
import type { Services } from '../ipc/contract.ts';
import { hiddenIn } from './agent/scoped-wiki.ts';
import type { OpenWiki } from './open-wiki.ts';

export function searchWorkerServices(opened: () => OpenWiki): Services<SearchWorkerContracts> {
  const ready = (): Promise<OpenWiki> => opened().ready.then(opened);
  return {
    search: {
      words: async (query, scope) => (await ready()).index.find(query, scope.limit, () => hiddenIn(opened(), scope)),
      backlinks: async (subject, scope) => {
        const wiki = await opened().started();
        const titles = await wiki.running.filterInSteps('[<subject>backlinks[]]', { subject });
        const isHidden = hiddenIn(wiki, scope);
        return titles.filter((title) => !isHidden(title));
      },
      publicAmong: async (titles) => (await ready()).privacy().publicAmong(titles),
      catchUp: async () => (await ready()).index.catchUp(),
      pending: () => opened().index.pending,
    },
  };
}
