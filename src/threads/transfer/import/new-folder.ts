import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { hasCode, RockpoolError } from '../../../domain/errors.ts';
import { sizeOf, type Fields } from '../../../domain/fields.ts';
import { NOTE_LIMIT } from '../../../domain/limits.ts';
import { readWikiFolders, WIKI_INFO } from '../../../storage/wiki-info.ts';
import { foldName, safeFolders } from '../../../wiki-files/disk/file-names.ts';
import { NoteFiles } from '../../../wiki-files/disk/note-files.ts';
import { ATTACHMENTS, wikiSources } from '../../../wiki-files/disk/sources.ts';
import { WritePlanner } from '../../../wiki-files/disk/write-planner.ts';
import type { FileParser } from '../../../wiki-files/formats/file-parser.ts';
import { attachedFile } from '../../../wiki-files/attachments.ts';
import { putFile, toAddress, uniqueNames, writing } from '../output-files.ts';
import type { Reporter } from '../reporter.ts';

export interface Incoming {
  note: Fields;
  /** Its path under `tiddlers/`, without an extension. By default, its title. */
  place?: string;
  /** A file for `files/`, at this path if that is safe and free, which the note will point at. */
  attachment?: { path: string; from: string | Buffer };
}

export type WikiInfo = Record<'plugins' | 'themes' | 'languages', string[]>;

/** Writes a wiki folder, each note in the format that Rockpool would save it in. */
export async function writeNewFolder(
  folder: string,
  info: WikiInfo,
  incoming: Incoming[],
  parser: FileParser,
  reporter: Reporter,
): Promise<void> {
  mkdirSync(join(folder, 'tiddlers'), { recursive: true });
  putFile(join(folder, WIKI_INFO), `${JSON.stringify(info, null, 2)}\n`);
  const [source] = wikiSources(readWikiFolders(folder));
  if (!source) throw new RockpoolError('not-a-wiki', { path: folder });
  const files = new NoteFiles(parser);
  files.setSources([source]);
  await files.list();
  const planner = new WritePlanner(parser, files);

  const namers = new Map<string, ReturnType<typeof uniqueNames>>();
  const written = new Map<string, { path: string; from: string | Buffer }>();
  const attach = (note: Fields, { path: wanted, from }: NonNullable<Incoming['attachment']>): Fields => {
    const known = written.get(wanted);
    const isSame = known && Buffer.from(known.from).equals(Buffer.from(from));
    const parts = wanted.split(/[/\\]/);
    const parent = safeFolders(parts.slice(0, -1)).join('/');
    const nameFor = namers.get(foldName(parent)) ?? uniqueNames();
    namers.set(foldName(parent), nameFor);
    const path = isSame ? known.path : [parent, nameFor(parts.at(-1) ?? '')].filter(Boolean).join('/');
    const target = join(folder, ATTACHMENTS, path);
    if (typeof from === 'string') writing(target, () => copyFileSync(from, target));
    else putFile(target, from);
    written.set(wanted, { path, from });
    return attachedFile(note) === path ? note : { ...note, _canonical_uri: toAddress(`${ATTACHMENTS}/${path}`) };
  };

  for (const [index, { note, place, attachment }] of incoming.entries()) {
    reporter.progress('writing', index, incoming.length);
    const fields = attachment ? attach(note, attachment) : note;
    try {
      const steps = planner.save(fields, { source, path: place }, undefined, []);
      for (const { path, bytes } of steps) if (bytes) putFile(path, bytes);
      // The index knows which names are taken where case does not count.
      files.refresh(steps.at(-1)?.path ?? '');
    } catch (error) {
      if (!hasCode(error, 'note-not-loadable')) throw error;
      const code = sizeOf(fields) > NOTE_LIMIT.bytes / 3 ? 'note-too-large' : 'note-unstorable';
      throw new RockpoolError(code, { title: fields.title, limit: NOTE_LIMIT.label });
    }
  }
}
