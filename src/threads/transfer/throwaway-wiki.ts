import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { JobSource } from '../../contracts/transfer-worker.ts';
import { RockpoolError } from '../../domain/errors.ts';
import type { Fields } from '../../domain/fields.ts';
import { isInside, realPath, statIfPresent } from '../../storage/paths.ts';
import { ATTACHMENTS } from '../../wiki-files/disk/sources.ts';
import { isReplacedPlugin, type Pack } from '../../wiki-files/kernel/plugin-packs.ts';
import { OpenWiki, type Contents } from '../../wiki-worker/open-wiki.ts';
import { attachedFile } from '../../wiki-files/attachments.ts';
import type { Reporter } from './reporter.ts';
import type { StartedTiddlyWiki } from './started-tiddlywiki.ts';

/** Derived from the files, and a list of every title, the private ones too. */
export const ORIGINAL_PATHS = '$:/config/OriginalTiddlerPaths';

export interface Admission {
  subWikis: boolean;
  /** Notes that must stay out, besides those of sub-wikis. */
  isWithheld?: (note: Fields) => boolean;
  /** The form in which the other notes go in, once it is known which stay out. */
  prepare?: (notes: Fields[], withheld: Set<string>) => Fields[];
  morePacks?: (wiki: OpenWiki) => Pack[];
}

/** A running TiddlyWiki that has been read from a wiki's files, and has no way back to them. */
export interface ThrowawayWiki {
  open: OpenWiki;
  $tw: StartedTiddlyWiki;
  /** The notes that were let in, with their fields as the files have them. */
  notes: Map<string, Fields>;
  withheld: Set<string>;
  /** The file that an address under `files/` stands for. A sub-wiki's are found only if its notes were let in. */
  findAttachment(uri: string): string | undefined;
  /** Fails if something written at this path would land among the wiki's own files. */
  refuseOutput(path: string): void;
}

/** TidGi used to link sub-wikis into this folder, which marks them even where Rockpool has not been told of them. */
function tidgiSubWikis(folder: string): string[] {
  const parent = join(folder, 'tiddlers', 'subwiki');
  const entries = statIfPresent(parent)?.isDirectory() ? readdirSync(parent, { withFileTypes: true }) : [];
  const links = entries.filter((entry) => entry.isSymbolicLink()).map(({ name }) => join(parent, name));
  return [...links, ...links.map(realPath)];
}

export async function openThrowaway(
  source: JobSource,
  admission: Admission,
  reporter: Reporter,
): Promise<ThrowawayWiki> {
  reporter.progress('reading');
  const open = new OpenWiki({ ...source, stateFolder: null, sift });
  const { running, router, files } = open;
  const $tw = running.$tw as StartedTiddlyWiki;
  const linked = tidgiSubWikis(source.folder);
  const inSubWiki = (title: string): boolean =>
    router.subWikiOf(title) !== undefined ||
    linked.some((folder) => isInside(folder, files.index.holder(title)?.file.path ?? ''));
  const withheld = new Set<string>();
  let stored: Fields[] = [];
  const admitted = (): Fields[] => {
    const kept = stored.filter(({ title }) => !withheld.has(title));
    return admission.prepare?.(kept, withheld) ?? kept;
  };

  function sift({ packs, notes }: Contents): Contents {
    stored = notes.filter(({ title }) => !isReplacedPlugin(title));
    for (const note of stored)
      if ((!admission.subWikis && inSubWiki(note.title)) || admission.isWithheld?.(note)) withheld.add(note.title);
    return { packs: [...packs, ...(admission.morePacks?.(open) ?? [])], notes: admitted() };
  }
  await open.ready;

  // A note that a sub-wiki's rules claim is on its way there. The rules may be filters, which need a started wiki.
  const claimed = admission.subWikis ? [] : stored.filter((note) => !withheld.has(note.title) && router.claim(note));
  for (const { title } of claimed) withheld.add(title);
  const notes = admitted();
  if (router.subWikis.length > 0 && !admission.subWikis) {
    for (const title of withheld) if ($tw.wiki.tiddlerExists(title)) $tw.wiki.deleteTiddler(title);
    for (const note of notes) running.receive({ title: note.title, fields: note });
  }
  for (const { code, details } of open.health().problems) reporter.warn(code, details);

  const homes = files.sources.filter(({ kind }) => admission.subWikis || kind !== 'sub-wiki');
  const attachmentFolders = homes
    .toSorted((a, b) => Number(b.kind === 'main') - Number(a.kind === 'main'))
    .map(({ home }) => join(home, ATTACHMENTS));
  const ownFolders = files.sources.flatMap(({ home, roots }) => [
    ...roots,
    ...['plugins', 'themes', 'languages'].map((name) => join(home, name)),
  ]);
  return {
    open,
    $tw,
    notes: new Map(notes.map((note) => [note.title, note])),
    withheld,
    findAttachment(uri) {
      const name = attachedFile({ title: '', _canonical_uri: uri });
      if (name === undefined || name.includes('\0')) return undefined;
      return attachmentFolders.find((folder) => isAttachmentIn(folder, name))?.concat('/', name);
    },
    refuseOutput(path) {
      const folder = ownFolders.find((own) => isInside(realPath(own), realPath(path)));
      if (folder !== undefined) throw new RockpoolError('output-in-source', { path, source: folder });
    },
  };
}

/** A link that leads out of the folder does not count: it could publish any file on the computer. */
export function isAttachmentIn(folder: string, name: string): boolean {
  try {
    const path = realPath(join(folder, name));
    return isInside(realPath(folder), path) && statIfPresent(path)?.isFile() === true;
  } catch {
    return false;
  }
}
