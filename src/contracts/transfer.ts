/** What the windows can ask of import, export and publishing. */
export const transferContracts = {};
export type TransferContracts = typeof transferContracts;
