/** What the windows can ask of git sync. */
export const gitContracts = {};
export type GitContracts = typeof gitContracts;
