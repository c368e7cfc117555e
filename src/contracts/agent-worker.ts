/** What the agent can ask of a wiki's worker. */
export const agentWorkerContracts = {};
export type AgentWorkerContracts = typeof agentWorkerContracts;
