import type { PageContracts } from '../../contracts/page.ts';
import type { Services } from '../../ipc/contract.ts';
import type { Rockpool } from '../container.ts';
import type { LinkSource } from '../links/links.ts';

export function pageServices(
  { host, links }: Pick<Rockpool, 'host' | 'links'>,
  page: LinkSource,
): Services<PageContracts> {
  return {
    page: {
      openLink: (link) => links.open(link, page),
      keyTaken: () => host.keys?.taken(page.windowId),
      settled: (round) => host.keys?.settled(page.windowId, page.workspaceId === null ? 'page' : 'view', round),
    },
  };
}
