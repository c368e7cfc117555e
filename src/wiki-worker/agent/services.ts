import type { AgentWorkerContracts } from '../../contracts/agent-worker.ts';
import type { Services } from '../../ipc/contract.ts';
import type { OpenWiki } from '../open-wiki.ts';

export function agentWorkerServices(_opened: () => OpenWiki): Services<AgentWorkerContracts> {
  return {};
}
