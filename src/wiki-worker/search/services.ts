import type { SearchWorkerContracts } from '../../contracts/search-worker.ts';
import type { Services } from '../../ipc/contract.ts';
import type { OpenWiki } from '../open-wiki.ts';

const SNIPPET_CHARACTERS = 160;

export function searchWorkerServices(opened: () => OpenWiki): Services<SearchWorkerContracts> {
  const run = async (filter: string, subject: string, includeSubWikis: boolean): Promise<string[]> => {
    const wiki = opened();
    await wiki.ready;
    return wiki.engine.filter(filter, { subject }).filter((title) => includeSubWikis || !wiki.router.subWikiOf(title));
  };
  return {
    search: {
      words: async (query, { limit, includeSubWikis }) =>
        (await run('[!is[system]!is[draft]search<subject>]', query, includeSubWikis))
          .slice(0, limit)
          .map((title) => ({ title, snippet: opened().shown.get(title)?.text?.slice(0, SNIPPET_CHARACTERS) ?? '' })),
      backlinks: (title, { includeSubWikis }) => run('[<subject>backlinks[]]', title, includeSubWikis),
    },
  };
}
