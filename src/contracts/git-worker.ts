/** What git sync can ask of a wiki's worker. */
export const gitWorkerContracts = {};
export type GitWorkerContracts = typeof gitWorkerContracts;
