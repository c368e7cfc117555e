import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { copyFile, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { causeOf, RockpoolError } from '../domain/errors.ts';
import { isDraft, isSystemTitle, type Fields } from '../domain/fields.ts';
import { TRASH_MS } from '../domain/limits.ts';
import { isInside } from '../storage/paths.ts';
import { flushFolder, temporaryBeside } from './disk/safe-write.ts';

/** The path under `files/` that a note points at, if it does. */
export function attachedFile({ _canonical_uri: uri }: Fields): string | undefined {
  const encoded = /^(?:\.?\/)?files\/([^?#]+)/.exec(uri ?? '')?.[1];
  try {
    const path = encoded && decodeURIComponent(encoded);
    return path && isInside(join('/files'), join('/files', path)) ? path : undefined;
  } catch {
    return undefined;
  }
}

/** A picture or other file that notes embed, whether it is kept in `files/` or in its own text. */
export function isAttachment(fields: Fields): boolean {
  if (isSystemTitle(fields.title) || isDraft(fields)) return false;
  return attachedFile(fields) !== undefined || /^((image|audio|video)\/|application\/pdf$)/.test(fields.type ?? '');
}

/** Whether a note embeds or links to a title, in wikitext or Markdown. */
export function mentions(note: Fields, title: string): boolean {
  // The text last, since in the worker it is read from disk.
  const text = note.title === title || isAttachment(note) ? undefined : note.text;
  if (!text) return false;
  return [title, encodeURIComponent(title.toWellFormed())].some(
    (form) => text.includes(form) && [...'[{|#("\'='].some((opener) => text.includes(opener + form)),
  );
}

/** Moves a file, also to another drive. Its old copy goes only once the new one is on disk. */
export async function moveFile(from: string, to: string): Promise<void> {
  const temporary = temporaryBeside(to);
  try {
    mkdirSync(dirname(to), { recursive: true });
    try {
      await rename(from, to);
    } catch (error) {
      if (causeOf(error) !== 'EXDEV') throw error;
      await copyFile(from, temporary);
      const copy = await open(temporary, 'r+');
      await copy.sync().finally(() => copy.close());
      await rename(temporary, to);
    }
    flushFolder(dirname(to));
    await rm(from, { force: true });
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    throw new RockpoolError('write-failed', { path: to, cause: causeOf(error) });
  }
}

/** Deletes uploads that never became notes, because their import was cancelled. */
export function emptyOldUploads(folder: string): void {
  if (!existsSync(folder)) return;
  for (const path of readdirSync(folder).map((name) => join(folder, name))) {
    if (statSync(path).mtimeMs < Date.now() - TRASH_MS) rmSync(path, { force: true });
  }
}
