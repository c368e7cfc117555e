import { z } from 'zod';
import { takes } from '../ipc/contract.ts';

/** What a second launch can ask of the running app. It proves its right with the secret from instance.json. */
export const instanceContracts = {
  instance: {
    /** Opens a folder or a link, or with null just comes forward. Gives a page to open if no window could. */
    open: takes(z.string(), z.string().nullable()).gives<string | null>(),
  },
};
export type InstanceContracts = typeof instanceContracts;
