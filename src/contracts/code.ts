import { z } from 'zod';
import type { ErrorData } from '../domain/errors.ts';
import { takes } from '../ipc/contract.ts';

/** A note or a plugin from another device, whose code does not run until the user agrees. */
export interface WaitingCode {
  title: string;
  /** Names this version of it, so that an answer holds only for what was shown. */
  fingerprint: string;
  /** False if an earlier version runs in its place. */
  isNew: boolean;
  isDeclined: boolean;
}

/** For a terminal, where a title must not be able to move the cursor. */
export const codeWaiting = (titles: string[]): ErrorData => ({
  code: 'code-waiting',
  details: { titles: (titles.slice(0, 10).join(', ') + (titles.length > 10 ? ', …' : '')).replace(/\p{Cc}/gu, ' ') },
});

/** One module, script or piece of raw markup that differs. Null stands for no such piece. */
export interface CodeChange {
  title: string;
  before: string | null;
  after: string | null;
}

/** Each holds fingerprints. */
export const codeAnswerSchema = z.object({ allowed: z.array(z.string()), declined: z.array(z.string()) });
export type CodeAnswer = z.infer<typeof codeAnswerSchema>;

/** What can be asked of a wiki's worker about the code that waits. */
export const codeWorkerContracts = {
  code: {
    changes: takes(z.string()).gives<CodeChange[]>(),
    /** What is allowed runs from the wiki's next start. */
    answer: takes(codeAnswerSchema).gives<void>(),
  },
};
