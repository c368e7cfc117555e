/** What the windows can ask of the agent. */
export const agentContracts = {};
export type AgentContracts = typeof agentContracts;
