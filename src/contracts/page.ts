import { z } from 'zod';
import { takes } from '../ipc/contract.ts';

/** What every page may ask of the window that it is in, whether it is that window's own page or a wiki's view. */
export const pageContracts = {
  page: {
    /** Follows a link that a page is not allowed to load, such as a `file:` one. What goes wrong is shown in the window. */
    openLink: takes(z.string().max(100_000)).gives<void>(),
    /** The page has dealt with a key or a click that may have moved the keyboard. */
    keyTaken: takes().gives<void>(),
    /** Answers a `settle`: the page has done all that it was asked before, and is ready for keys. */
    settled: takes(z.number()).gives<void>(),
  },
};
export type PageContracts = typeof pageContracts;
