import { join } from 'node:path';
import type { JobSource } from '../../contracts/transfer-worker.ts';
import { RockpoolError } from '../../domain/errors.ts';
import { isSystemTitle, type Fields } from '../../domain/fields.ts';
import { isInside, realPath, statIfPresent } from '../../storage/paths.ts';
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';
import { ATTACHMENTS } from '../../wiki-files/disk/sources.ts';
import { isReplacedPlugin, isShippedPlugin, type Pack } from '../../wiki-files/kernel/plugin-packs.ts';
import { OpenWiki, type Contents } from '../../wiki-worker/open-wiki.ts';
import { attachedFile } from '../../wiki-files/attachments.ts';
import { isTrace, type Privacy } from '../../wiki-files/privacy.ts';
import { withoutPacked } from './packed-notes.ts';
import type { Reporter } from './reporter.ts';

/** Derived from the files, and a list of every title, the private ones too. */
export const ORIGINAL_PATHS = '$:/config/OriginalTiddlerPaths';

export interface Admission {
  subWikis: boolean;
  /** The titles that must stay out, besides those of the private notes. */
  withhold?: (wiki: OpenWiki, notes: Fields[], privateTitles: Set<string>) => Set<string>;
  /** Whether a note that one of the wiki's plugins packs, or a plugin that is no note, must stay out. */
  withholdPacked?: (note: Fields) => boolean;
  /** The form in which the other notes go in, once it is known which stay out. */
  prepare?: (notes: Fields[], withheld: Set<string>) => Fields[];
  morePacks?: (wiki: OpenWiki) => Pack[];
}

/** A running TiddlyWiki that has been read from a wiki's files, and has no way back to them. */
export interface ThrowawayWiki {
  open: OpenWiki;
  $tw: TiddlyWiki;
  /** The notes that were let in, with their fields as the files have them. */
  notes: Map<string, Fields>;
  /** The plugins that are no notes, as they were let in. Those that neither TiddlyWiki nor Rockpool ships are `isOwn`. */
  packs: Pack[];
  withheld: Set<string>;
  /** The file that an address under `files/` stands for. A sub-wiki's are found only if its notes were let in. */
  findAttachment(uri: string): string | undefined;
  /** Fails if something written at this path would land among the wiki's own files. */
  refuseOutput(path: string): void;
}

/** A rule's filter needs a started wiki with all its notes, which the one that makes the output must never hold. */
async function judgeFor(open: OpenWiki, source: JobSource): Promise<{ judge: OpenWiki; privacy: Privacy }> {
  const privacy = open.privacy();
  if (!privacy.isUndecided) return { judge: open, privacy };
  const whole = new OpenWiki({ ...source, stateFolder: null });
  await whole.ready;
  return { judge: whole, privacy: whole.privacy() };
}

export async function openThrowaway(
  source: JobSource,
  admission: Admission,
  reporter: Reporter,
): Promise<ThrowawayWiki> {
  reporter.progress('reading');
  const open = new OpenWiki({ ...source, stateFolder: null, sift });
  const { running, files } = open;
  const withheld = new Set<string>();
  let notes: Fields[] = [];
  let packs: Pack[] = [];

  async function sift(read: Contents): Promise<Contents> {
    const stored = read.notes.filter(({ title }) => !isReplacedPlugin(title));
    const titles = stored.map(({ title }) => title);
    const rules = admission.subWikis ? undefined : await judgeFor(open, source);
    const allowed = new Set(rules?.privacy.publicAmong(titles) ?? titles);
    const more = admission.withhold?.(open, stored, new Set(titles).difference(allowed));
    for (const note of stored) {
      if (allowed.has(note.title) && !more?.has(note.title)) notes.push(note);
      else if (!isTrace(note.title)) withheld.add(note.title);
    }
    const shown = new Set(notes.map(({ title }) => title));
    const staysOut = (packed: Fields): boolean => {
      const { title } = packed;
      // Under the title of a private note, a plugin is likely to hold an older version of it.
      const isPrivate =
        !isSystemTitle(title) && (withheld.has(title) || rules?.judge.router.claim(packed) !== undefined);
      const isOut = isPrivate || admission.withholdPacked?.(packed) === true;
      if (isOut && !shown.has(title)) withheld.add(title);
      return isOut;
    };
    packs = read.packs.map((pack) =>
      pack.folder === undefined || isShippedPlugin(pack.folder)
        ? pack
        : {
            ...pack,
            isOwn: true,
            notes: pack.notes.flatMap((plugin) => (staysOut(plugin) ? [] : withoutPacked(plugin, staysOut))),
          },
    );
    notes = notes.map((note) => withoutPacked(note, staysOut));
    notes = admission.prepare?.(notes, withheld) ?? notes;
    return { packs: [...packs, ...(admission.morePacks?.(open) ?? [])], notes };
  }
  await open.ready;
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
    $tw: running.$tw,
    notes: new Map(notes.map((note) => [note.title, note])),
    packs,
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
