import { copyFileSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { ExportOptions, ExportResult } from '../../../contracts/transfer.ts';
import type { JobSource } from '../../../contracts/transfer-worker.ts';
import { RockpoolError } from '../../../domain/errors.ts';
import { isSystemTitle, type Fields } from '../../../domain/fields.ts';
import { ATTACHMENT_THRESHOLD } from '../../../domain/limits.ts';
import { SINGLE_FILE_LIMIT } from '../../../domain/transfer.ts';
import { attachedFile } from '../../../wiki-files/attachments.ts';
import { encodingOf, moveContent } from '../moved-content.ts';
import { putFile, toAddress, uniqueNames, writing } from '../output-files.ts';
import type { Reporter } from '../reporter.ts';
import { openThrowaway, ORIGINAL_PATHS, type ThrowawayWiki } from '../throwaway-wiki.ts';
import { selfExtracting } from './compress.ts';
import { makeSingleFile } from './single-file.ts';

/** An attachment above this size goes beside the file, since a browser would choke on it in the page. */
const LARGEST_EMBEDDED = 50 * ATTACHMENT_THRESHOLD;

/** The notes and the plugins that the wiki's folders hold, as opposed to those that TiddlyWiki and Rockpool ship. */
export function ownNotes({ packs, notes, withheld }: ThrowawayWiki): Fields[] {
  const plugins = packs.flatMap((pack) => (pack.isOwn ? pack.notes : []));
  const all = new Map([...plugins, ...notes.values()].map((note) => [note.title, note]));
  const isKept = (title: string): boolean =>
    !withheld.has(title) && title !== ORIGINAL_PATHS && title !== '$:/isEncrypted' && !title.startsWith('$:/temp/');
  return [...all.keys()]
    .filter(isKept)
    .sort()
    .flatMap((title) => all.get(title) ?? []);
}

export async function exportWiki(
  source: JobSource,
  options: ExportOptions,
  staging: string,
  reporter: Reporter,
): Promise<ExportResult> {
  const { file, password, compress, externalCore, externalImages, subWikis } = options;
  const wiki = await openThrowaway(source, { subWikis }, reporter);
  wiki.refuseOutput(file);
  const companions = new Set<string>();
  const folder = `${basename(file, extname(file))}-files`;
  const nameFor = uniqueNames();
  let embeddedBytes = 0;

  const putBeside = (note: Fields, name: string, write: (path: string) => void): Fields => {
    const path = join(staging, folder, name);
    writing(path, () => write(path));
    companions.add(folder);
    return moveContent(note, { _canonical_uri: toAddress(`${folder}/${name}`) });
  };
  const place = (note: Fields): Fields => {
    const { title, type = '', text, _canonical_uri: uri } = note;
    const encoding = encodingOf(wiki.$tw, note.type);
    const goesOut = externalImages && type.startsWith('image/') && !isSystemTitle(title);
    if (uri === undefined) {
      const bytes = goesOut && text ? Buffer.from(text, encoding) : undefined;
      if (!bytes || bytes.toString(encoding) !== text) return note;
      return putBeside(note, nameFor(title, wiki.open.parser.extensionOf(type)), (path) => putFile(path, bytes));
    }
    if (text || attachedFile(note) === undefined) return note;
    const attachment = wiki.findAttachment(uri);
    if (attachment === undefined) {
      reporter.warn('attachment-not-found', { title, uri });
      return note;
    }
    const bytes = goesOut || statSync(attachment).size > LARGEST_EMBEDDED ? undefined : readFileSync(attachment);
    const embedded = bytes?.toString(encoding);
    if (!bytes || embedded === undefined || (encoding === 'utf8' && !Buffer.from(embedded).equals(bytes)))
      return putBeside(note, nameFor(basename(attachment)), (path) => copyFileSync(attachment, path));
    if ((embeddedBytes += embedded.length) > SINGLE_FILE_LIMIT.bytes)
      throw new RockpoolError('export-too-large', { limit: SINGLE_FILE_LIMIT.label });
    return moveContent(note, { text: embedded });
  };

  reporter.progress('packing');
  const notes = ownNotes(wiki).map(place);
  if (password !== undefined && companions.has(folder)) reporter.warn('export-files-in-clear', { name: folder });
  const { html, core } = makeSingleFile(wiki, notes, { password, externalCore, encryptOnlyOwn: compress });
  const page = Buffer.from(compress ? selfExtracting(html) : html);
  reporter.progress('writing');
  putFile(join(staging, basename(file)), page, { flush: true });
  if (core) {
    putFile(join(staging, core.name), core.script, { flush: true });
    companions.add(core.name);
  }
  return {
    file,
    notes: notes.filter(({ title }) => !isSystemTitle(title)).length,
    bytes: page.length,
    companions: [...companions].map((name) => join(dirname(file), name)),
  };
}
