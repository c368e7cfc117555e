import { z } from 'zod';
import type { ErrorData } from '../domain/errors.ts';
import { takes } from '../ipc/contract.ts';
import { answerSchema, type Message, type ToolMessage } from './agent-messages.ts';
import { providerSchema } from './agent-settings.ts';
import { targetSchema, type Progress, type SyncOutcome } from './git-thread.ts';

/** What a second launch can ask of the running app. It proves its right with the secret from instance.json. */
export const instanceContracts = {
  instance: {
    /** Opens a folder or a link, or with null just comes forward. Gives a page to open if no window could. */
    open: takes(z.string(), z.string().nullable()).gives<string | null>(),
    /** Gives whether this connection now has `commandContracts`, which only an app that can decrypt offers. */
    signIn: takes(z.string()).gives<boolean>(),
  },
};
export type InstanceContracts = typeof instanceContracts;

const turnRequestSchema = z.object({
  /** A wiki's absolute path. It need not be a workspace. */
  folder: z.string(),
  text: z.string(),
  /** The provider that the command's environment names, whose first model replaces the app's default. */
  own: z.object({ provider: providerSchema, key: z.string().optional() }).optional(),
});
export type TurnRequest = z.infer<typeof turnRequestSchema>;

export type TurnNews =
  | { type: 'log'; text: string }
  | { type: 'retry'; error: ErrorData }
  | { type: 'waiting'; conversationId: string; message: ToolMessage }
  | { type: 'called'; message: ToolMessage }
  | { type: 'ended'; messages: Message[] };

/** The work that the app does for a command, because it needs a secret that the system encrypted. None gives one out. */
export const commandContracts = {
  /** One turn of `rockpool ask` to a connection. */
  turn: {
    run$: takes(turnRequestSchema).gives<TurnNews>(),
    answer: takes(z.string(), z.string(), answerSchema).gives<void>(),
    /** Unlike unsubscribing, it lets the stream go on to say what the turn has changed. */
    stop: takes().gives<void>(),
  },
  folder: {
    /** Syncs one folder with its own remote, and with the token that is stored for that address. */
    sync$: takes(targetSchema).gives<{ progress: Progress } | { outcome: SyncOutcome }>(),
  },
};
export type CommandContracts = typeof commandContracts;
