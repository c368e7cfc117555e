// What the thread that runs git can be asked, by the app and by `rockpool sync`.
import { z } from 'zod';
import type { Fields } from '../domain/fields.ts';
import { takes } from '../ipc/contract.ts';
import { choiceSchema } from './notes.ts';

/** A wiki's or a sub-wiki's folder. */
export const targetSchema = z.object({ folder: z.string(), isSubWiki: z.boolean() });
export type Target = z.infer<typeof targetSchema>;

export const commitIdSchema = z.string().regex(/^[0-9a-f]{40}([0-9a-f]{24})?$/);

/** One version of a note, or of a file that holds no note. With no commit, it is the one on disk. */
export const versionRefSchema = z.object({
  commit: commitIdSchema.nullable(),
  /** From the repository's root. */
  path: z.string().regex(/^[^\0\n]+$/),
  title: z.string().nullable(),
});
export type VersionRef = z.infer<typeof versionRefSchema>;

export type ChangeKind = 'added' | 'edited' | 'renamed' | 'deleted';

export interface Change {
  kind: ChangeKind;
  /** The note's title, or the path of a file that holds no note. */
  name: string;
  before: VersionRef | null;
  after: VersionRef | null;
}

export interface ChangeList {
  changes: Change[];
  /** How many more files changed than are listed. */
  more: number;
}

export interface CommitInfo {
  id: string;
  parents: string[];
  author: string;
  time: number;
  subject: string;
}

export interface NoteVersion {
  commit: CommitInfo;
  ref: VersionRef;
}

/** Finding out whether anything is uncommitted means looking at every file, which in a large wiki takes a while. */
const depthSchema = z.enum(['settings', 'files']);
export type Depth = z.infer<typeof depthSchema>;

export interface RepositoryFacts {
  root: string;
  /** Whether the repository is a larger one that the wiki lies in. */
  isNested: boolean;
  /** With no secret in it. */
  remote: string | null;
  /** Whether the user took the remote away in Rockpool, so that a setting of TidGi's must not bring it back. */
  wasRemoteRemoved: boolean;
  /** Undefined if the files have not been looked at. */
  hasUncommitted: boolean | undefined;
  hasUnpushed: boolean;
  fileConflicts: FileConflict[];
}

/** A file that holds no notes, and the other version that a sync kept beside it. Both go from the repository's root. */
export interface FileConflict {
  path: string;
  kept: string;
}

/** The two files in the form of a note and its conflict copy. The stamp changes if either does. */
export interface FileSides {
  mine: Fields | null;
  copy: Fields;
  stamp: string;
}

export interface Progress {
  step: 'committing' | 'fetching' | 'merging' | 'pushing';
  percent?: number;
}

export interface SyncOutcome {
  committed: boolean;
  pulled: boolean;
  pushed: boolean;
  /** Set by a pull after which there is code that the user has not answered for. */
  waitingCode?: string[];
  /** The titles of the notes that got a conflict copy. */
  conflicts: string[];
  /** The other side's versions of conflicting files that are not notes, by their paths in the repository. */
  keptFiles: string[];
  /** Set by a pull that brought conflicts which another device's merge had found. */
  arrived?: Pick<SyncOutcome, 'conflicts' | 'keptFiles'>;
}

const words = z.string();
const jobSchema = targetSchema.extend({
  /** The words of commit messages, in the user's language. */
  wording: z.object({ added: words, edited: words, renamed: words, deleted: words, merged: words }),
  /** Replaces the first line of the message. */
  subject: z.string().optional(),
});
export type Job = z.infer<typeof jobSchema>;

/** A token is sent only to the server of the address that it was stored for. */
const loginSchema = z.object({ url: z.string(), token: z.string() }).nullable();
export type Login = z.infer<typeof loginSchema>;

export const gitThreadContracts = {
  repository: {
    /** Null if the folder is in no repository, or in one that ignores it. */
    inspect: takes(targetSchema, depthSchema).gives<RepositoryFacts | null>(),
    init: takes(targetSchema).gives<void>(),
    setRemote: takes(targetSchema, z.string().nullable()).gives<void>(),
    backUp: takes(jobSchema).gives<SyncOutcome>(),
    sync: takes(jobSchema, loginSchema).gives<SyncOutcome>(),
    /** Packs the repository in the background, if git finds that due. */
    tidy: takes(targetSchema).gives<void>(),
    /** Gives the folder of the wiki in the clone. */
    clone: takes(z.string(), z.string(), loginSchema).gives<string>(),
    progress$: takes(z.string()).gives<Progress>(),
    /** Settles when no request is being worked on, cancelled ones included. */
    idle: takes().gives<void>(),
  },
  fileConflicts: {
    read: takes(targetSchema, z.string()).gives<FileSides>(),
    settle: takes(targetSchema, z.string(), z.string(), choiceSchema).gives<void>(),
  },
  history: {
    log: takes(targetSchema, z.number().int().min(1)).gives<CommitInfo[]>(),
    /** With no commit, the changes that are not committed yet. */
    changes: takes(targetSchema, commitIdSchema.nullable()).gives<ChangeList>(),
    /** The uncommitted changes of these names as a short text, for a language model. */
    digest: takes(targetSchema, z.array(z.string())).gives<string>(),
    /** Takes a note's title, and its file if it has one. */
    versions: takes(targetSchema, z.string(), z.string().nullable()).gives<NoteVersion[]>(),
    read: takes(targetSchema, versionRefSchema).gives<Fields | null>(),
  },
};
export type GitThreadContracts = typeof gitThreadContracts;

export interface GitThreadOptions {
  /** The folder of a git that came with the app. Without one, the system's is used. */
  embeddedGit: string | undefined;
  cacheFolder: string;
}
