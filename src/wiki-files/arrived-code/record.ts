// Which code came from another device and has not been agreed to. It is kept in the repository's data, which is never
// synced, so that it holds for every process that opens the folder, whatever its data folder.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { causeOf, RockpoolError } from '../../domain/errors.ts';
import type { Fields } from '../../domain/fields.ts';
import { writeFailure } from '../../storage/write-failure.ts';
import { flushFolder } from '../disk/safe-write.ts';
import { ownFolderIn } from '../file-lock.ts';

const VERSION = 1;
/** Not checked field by field, since a plugin's own fields need not be strings. */
const noteSchema = z.custom<Fields>((value) => typeof (value as Partial<Fields> | null)?.title === 'string');

/** Somewhere that code is read from. Paths here count from the repository's data folder, so that it can be moved. */
const placeSchema = z.object({
  /** `notes` is a file or a folder of them, `plugins` those of one wiki, and `wiki` all that a wiki loads. */
  kind: z.enum(['notes', 'plugins', 'wiki']),
  path: z.string(),
  /** The wiki or sub-wiki that loads it, if one is known to. */
  home: z.string().nullable(),
});
export type Place = z.infer<typeof placeSchema>;

const foundSchema = z.object({ place: placeSchema, note: noteSchema });
export type Found = z.infer<typeof foundSchema>;

const markSchema = z.object({
  title: z.string(),
  home: z.string().nullable(),
  /** Where it arrived. Null once an edit here may have moved it. */
  places: z.array(placeSchema).nullable(),
  /** The version that is used until the user agrees to another. */
  agreed: noteSchema.nullable(),
  /** The fingerprints of the versions that the user said no to. */
  declined: z.array(z.string()),
});
export type Mark = z.infer<typeof markSchema>;

const recordSchema = z.object({
  marks: z.array(markSchema),
  /** Set while files are being replaced, and after a kill at that time: where, and the code that was there before. */
  arriving: z.object({ places: z.array(placeSchema), before: z.array(foundSchema) }).nullable(),
  /** Set if the record could not be read, so that any code may have come from elsewhere. */
  isLost: z.boolean(),
});
export type CodeRecord = z.infer<typeof recordSchema>;

export const recordPathIn = (gitFolder: string): string => join(ownFolderIn(gitFolder), 'arrived-code.json');
export const isEmpty = ({ marks, arriving, isLost }: CodeRecord): boolean => marks.length === 0 && !arriving && !isLost;

function readStored(path: string): { version?: unknown } | null | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as { version?: unknown } | null;
  } catch (error) {
    return ['ENOENT', 'ENOTDIR'].includes(causeOf(error)) ? undefined : null;
  }
}

/** It never fails: a damaged record must neither let code run nor keep the user from the notes. */
export function readRecord(gitFolder: string): CodeRecord {
  const stored = readStored(recordPathIn(gitFolder));
  const record = stored?.version === VERSION ? recordSchema.safeParse(stored).data : undefined;
  return record ?? { marks: [], arriving: null, isLost: stored !== undefined };
}

/** The caller holds the lock on the work tree. */
export function writeRecord(gitFolder: string, record: CodeRecord): void {
  const path = recordPathIn(gitFolder);
  if (Number(readStored(path)?.version) > VERSION) throw new RockpoolError('data-too-new', { path });
  try {
    if (isEmpty(record)) return rmSync(path, { force: true });
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.new`, JSON.stringify({ version: VERSION, ...record }), { flush: true, mode: 0o600 });
    renameSync(`${path}.new`, path);
    flushFolder(dirname(path));
  } catch (error) {
    throw writeFailure(path, error);
  }
}
