import { z } from 'zod';
import type { ErrorData } from '../domain/errors.ts';
import type { Fields } from '../domain/fields.ts';
import { takes } from '../ipc/contract.ts';
import {
  commitIdSchema,
  versionRefSchema,
  type ChangeList,
  type CommitInfo,
  type FileConflict,
  type FileSides,
  type NoteVersion,
  type Progress,
} from './git-thread.ts';
import { choiceSchema } from './notes.ts';
import { changeSchema } from './preferences.ts';
import { idSchema as id, nameSchema, pathSchema } from './workspaces.ts';

export const gitPreferenceSchemas = {
  intervalMinutes: z.number().int().min(1).max(1440).default(30),
  modelWritesMessages: z.boolean().default(false),
};
export type GitPreferences = z.infer<z.ZodObject<typeof gitPreferenceSchemas>>;

/** What a workspace does without being asked. */
export const automationSchema = z.object({
  backupOnInterval: z.boolean(),
  syncOnInterval: z.boolean(),
  syncOnStartup: z.boolean(),
});
export type Automation = z.infer<typeof automationSchema>;

/** The wiki's own folder, or a sub-wiki's. */
export interface FolderStatus {
  /** The id of the workspace or of the sub-wiki. */
  id: string;
  name: string;
  hasRepository: boolean;
  /** The root of the larger repository that it lies in, if it does. */
  largerRepository: string | null;
  remote: string | null;
  /** An address that the folder's own files name, and that the user has yet to accept or decline. */
  proposedRemote: string | null;
  hasToken: boolean;
  /** What marks a version as written in this folder, on this device. */
  deviceId: string;
  fileConflicts: FileConflict[];
  error: ErrorData | null;
}

export type SyncState = 'none' | 'clean' | 'changed' | 'syncing' | 'offline' | 'conflict' | 'failed';

export interface SyncStatus {
  state: SyncState;
  /** The wiki first, then its sub-wikis. */
  folders: FolderStatus[];
  progress: Progress | null;
  /** When a sync last went through, since the app started. */
  syncedAt: number | null;
  automation: Automation;
  /** Whether to offer a repository to a folder that has none. */
  isOffered: boolean;
}

export type CloneEvent = { percent: number } | { workspaceId: string };

const token = z
  .string()
  .trim()
  .regex(/^\P{Cc}{1,4000}$/u, 'expected one line of at most 4,000 characters');

/** What the windows can ask of git sync. A folder is named by its workspace's id and then its own. */
export const gitContracts = {
  sync: {
    /** Null until the workspace's folders have been looked at. */
    status$: takes(id).gives<SyncStatus | null>(),
    refresh: takes(id).gives<void>(),
    /** These two settle when the work is over. A failure is in the status. */
    now: takes(id).gives<void>(),
    backUp: takes(id).gives<void>(),
    cancel: takes(id).gives<void>(),
    /** Gives a repository to each folder that has none, and makes the first backup. */
    start: takes(id).gives<void>(),
    declineOffer: takes(id).gives<void>(),
    /** Stops asking about a proposed remote. `setRemote` accepts one. */
    declineRemote: takes(id, z.string()).gives<void>(),
    /** An empty address removes the remote. */
    setRemote: takes(id, id, z.string()).gives<void>(),
    setToken: takes(id, id, token.nullable()).gives<void>(),
    automate: takes(id, automationSchema.partial()).gives<void>(),
    preferences$: takes().gives<GitPreferences>(),
    setPreferences: takes(changeSchema(gitPreferenceSchemas)).gives<void>(),
    /** Ends with the new workspace. Unsubscribing cancels the clone. */
    clone$: takes(
      z.object({ address: z.string(), token: token.nullable(), name: nameSchema, parentFolder: pathSchema }),
    ).gives<CloneEvent>(),
  },
  history: {
    log: takes(id, id, z.number().int().min(1).max(100_000)).gives<CommitInfo[]>(),
    /** With no commit, the changes that are not backed up yet. */
    changes: takes(id, id, commitIdSchema.nullable()).gives<ChangeList>(),
    versions: takes(id, z.string().min(1)).gives<{ folderId: string; versions: NoteVersion[] }>(),
    read: takes(id, id, versionRefSchema).gives<Fields | null>(),
    /** These two take the path of a file's other version. Settling also takes the stamp of the sides as they were shown. */
    fileSides: takes(id, id, z.string()).gives<FileSides>(),
    settleFile: takes(id, id, z.string(), z.string(), choiceSchema).gives<void>(),
    /** Saves an old version under a title, between a commit of what was there and one of the result. */
    restore: takes(id, id, versionRefSchema, z.string().min(1)).gives<void>(),
  },
};
export type GitContracts = typeof gitContracts;
