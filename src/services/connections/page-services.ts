import type { PageContracts } from '../../contracts/page.ts';
import type { Services } from '../../ipc/contract.ts';
import type { Host } from '../host.ts';
import type { Links, LinkSource } from '../links/links.ts';

export function pageServices({ host, links }: { host: Host; links: Links }, page: LinkSource): Services<PageContracts> {
  return {
    page: {
      openLink: (link) => links.open(link, page),
      keyTaken: () => host.keys?.taken(page.windowId),
      settled: (round) => host.keys?.settled(page.windowId, page.workspaceId === null ? 'page' : 'view', round),
    },
  };
}
