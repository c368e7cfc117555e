import type { GitWorkerContracts } from '../../contracts/git-worker.ts';
import type { Services } from '../../ipc/contract.ts';
import type { OpenWiki } from '../open-wiki.ts';

export function gitWorkerServices(_opened: () => OpenWiki): Services<GitWorkerContracts> {
  return {};
}
