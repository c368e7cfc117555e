import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { ImportOptions } from '../../../contracts/transfer.ts';
import { isBuiltInPlugin } from '../../../domain/built-in-plugins.ts';
import { RockpoolError } from '../../../domain/errors.ts';
import { isSystemTitle, type Fields } from '../../../domain/fields.ts';
import { statIfPresent } from '../../../storage/paths.ts';
import { isWikiFolder } from '../../../storage/wiki-info.ts';
import type { TiddlyWiki } from '../../../tiddlywiki/types.ts';
import { createKernel } from '../../../wiki-files/kernel/kernel.ts';
import { isReplacedPlugin } from '../../../wiki-files/kernel/plugin-packs.ts';
import { FileParser } from '../../../wiki-files/formats/file-parser.ts';
import { MARKDOWN_TYPES } from '../../../wiki-files/formats/markdown.ts';
import { attachedFile } from '../../../wiki-files/attachments.ts';
import { encodingOf, originOf, withContent } from '../moved-content.ts';
import { fromAddress } from '../../../domain/from-address.ts';
import type { Reporter } from '../reporter.ts';
import { isAttachmentIn, ORIGINAL_PATHS } from '../throwaway-wiki.ts';
import { writeNewFolder, type Incoming, type WikiInfo } from './new-folder.ts';
import { readSingleFile } from './read-single-file.ts';
import { readVault } from './read-vault.ts';

/** What belongs to the file or to the TiddlyWiki that saved it, and not to the wiki. */
const MACHINERY = /^\$:\/(core(-server)?$|boot\/|library\/sjcl\.js$|isEncrypted$|temp\/|state\/popup\/)/;
const SHIPPED = /^\$:\/(?:(plugins|themes)\/(tiddlywiki\/[\w-][\w.-]*)|(languages)\/([\w-]+))$/;
const MEDIA = /^((image|audio|video)\/|application\/pdf$)/;

const isMachinery = ({ title, text }: Fields): boolean =>
  MACHINERY.test(title) ||
  title === ORIGINAL_PATHS ||
  isReplacedPlugin(title) ||
  isBuiltInPlugin(title) ||
  (title === '$:/config/SaveWikiButton/Template' && text === '$:/core/save/offline-external-js');

/** Plugins that TiddlyWiki ships are listed instead of copied, so that they stay in step with the core. */
function listShipped($tw: TiddlyWiki, incoming: Incoming[]): { info: WikiInfo; rest: Incoming[] } {
  // Rockpool does the job of these two itself. They are listed so that stock TiddlyWiki can serve the folder.
  const info: WikiInfo = { plugins: ['tiddlywiki/tiddlyweb', 'tiddlywiki/filesystem'], themes: [], languages: [] };
  const rest = incoming.filter(({ note }) => {
    const [kind, name] = SHIPPED.exec(note.title)?.slice(1).filter(Boolean) ?? [];
    if (!kind || !name || note['plugin-type'] === undefined) return true;
    if (!existsSync(join(dirname($tw.boot.bootPath), kind, name, 'plugin.info'))) return true;
    info[kind as keyof WikiInfo].push(name);
    return false;
  });
  const types = new Set(rest.map(({ note }) => note.type));
  const hasOwn = (name: string): boolean =>
    incoming.some(({ note }) => note.title.includes(name) && note['plugin-type']);
  if (MARKDOWN_TYPES.some((type) => types.has(type)) && !hasOwn('markdown')) info.plugins.push('tiddlywiki/markdown');
  if (types.has('text/x-tiddlywiki') && !hasOwn('tw2parser')) info.plugins.push('tiddlywiki/tw2parser');
  if (info.themes.length === 0) info.themes.push('tiddlywiki/vanilla', 'tiddlywiki/snowwhite');
  return { info, rest };
}

/** Undoes an export's moves, and brings along the pictures that lie beside the file. */
function gatherContent($tw: TiddlyWiki, parser: FileParser, note: Fields, home: string, reporter: Reporter): Incoming {
  const origin = originOf(note);
  const encoding = encodingOf($tw, note.type);
  const uri = note._canonical_uri;
  const original = origin && withContent(note, origin);
  const attached = original && attachedFile(original);
  if (uri === undefined) {
    if (!original || attached === undefined) return { note };
    return { note: original, attachment: { path: attached, from: Buffer.from(note.text ?? '', encoding) } };
  }
  if (/^([a-z][a-z\d+.-]*:|\/|$)/i.test(uri)) return { note };
  const name = fromAddress(uri.replace(/[?#].*/s, '')).replace(/^\.\//, '');
  // The file says which of its neighbours to take, so it gets only media, and what an export put in its own folder.
  const mayTake =
    MEDIA.test(parser.typeOf(name.toLowerCase()) ?? '') || (origin && /^[^/\\]+-files\/[^/\\]+$/.test(name));
  if (!mayTake || !isAttachmentIn(home, name)) {
    reporter.warn('attachment-not-found', { title: note.title, uri });
    return { note };
  }
  const from = join(home, name);
  if (!original) return { note, attachment: { path: attachedFile(note) ?? name, from } };
  if (attached !== undefined) return { note: original, attachment: { path: attached, from } };
  return { note: withContent(note, { text: readFileSync(from, encoding) }) };
}

/** Makes a wiki in `staging`, and gives the number of its notes. TiddlyWiki is never started, so none of them runs. */
export async function importWiki(
  { source, password }: ImportOptions,
  staging: string,
  reporter: Reporter,
): Promise<number> {
  reporter.progress('reading');
  const $tw = createKernel(staging);
  const parser = new FileParser($tw);
  let incoming: Incoming[];
  if (statIfPresent(source)?.isDirectory()) {
    if (isWikiFolder(source)) throw new RockpoolError('import-is-wiki', { path: source });
    incoming = readVault(source, parser, reporter);
    if (!incoming.some(({ note }) => note.title === '$:/SiteTitle')) {
      const opening = '[!is[system]!is[image]!has[_canonical_uri]!sort[modified]first[3]]';
      incoming.push(
        { note: { title: '$:/SiteTitle', type: 'text/plain', text: basename(source) } },
        { note: { title: '$:/SiteSubtitle', text: '' } },
        { note: { title: '$:/DefaultTiddlers', text: `[list[$:/StoryList]] ~${opening}` } },
      );
    }
  } else {
    const all = readSingleFile($tw, source, password, reporter);
    if (all.length === 0) throw new RockpoolError('import-no-wiki', { path: source });
    const notes = [...new Map(all.map((note) => [note.title, note])).values()].filter((note) => !isMachinery(note));
    incoming = notes.map((note) => gatherContent($tw, parser, note, dirname(source), reporter));
  }
  const { info, rest } = listShipped($tw, incoming);
  await writeNewFolder(staging, info, rest, parser, reporter);
  return rest.filter(({ note }) => !isSystemTitle(note.title)).length;
}
