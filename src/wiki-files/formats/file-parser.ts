import { basename, extname } from 'node:path';
import type { Fields } from '../../domain/fields.ts';
import { decodeText, looksLikeText } from '../../storage/decode-text.ts';
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';
import type { FileContent, Format, ParsedFile } from './format.ts';
import { lowerStandardNames } from './header.ts';
import { almostNotes, isStorableNote, readJsonItems } from './json-notes.ts';
import { MARKDOWN_TYPES, readMarkdown } from './markdown.ts';

export const TID_TYPE = 'application/x-tiddler';
const isProse = (line: string): boolean => line.trim() !== '' && !/^(#|[^:]+:)/.test(line);

/** A file is a CRLF file if its first line ends that way. Its text is then read with LF throughout. */
function unifyLineEnds(text: string): { text: string; crlf: boolean } {
  const crlf = text[text.indexOf('\n') - 1] === '\r';
  return { text: crlf ? text.replaceAll('\r\n', '\n') : text, crlf };
}

/** Old Macs end lines with CR alone. */
const fromOldMac = (text: string): string => (text.includes('\n') ? text : text.replaceAll('\r', '\n'));

/** Editors leave blank lines above a header, and spaces on the line below it. */
function tidyHeader(text: string): string {
  return fromOldMac(text)
    .replace(/^\s*\n(?=[\w.-]+:)/, '')
    .replace(/\n[ \t]*\r?\n/, '\n\n');
}

/** Turns files into notes as stock TiddlyWiki does, except where stock would garble or lose them. */
export class FileParser {
  /** A kernel that never starts: a started TiddlyWiki swaps some deserializers for those that import. */
  readonly #kernel: TiddlyWiki;

  constructor(kernel: TiddlyWiki) {
    this.#kernel = kernel;
  }

  typeOf(path: string): string | undefined {
    return this.#kernel.utils.getFileExtensionInfo(extname(path))?.type;
  }

  extensionOf(type: string): string | undefined {
    return this.#kernel.config.contentTypeInfo[type]?.extension;
  }

  isBinaryType(type: string | undefined): boolean {
    return this.#kernel.config.contentTypeInfo[type ?? '']?.encoding === 'base64';
  }

  parseMeta(path: string, meta: Buffer | null): Partial<Fields> | null {
    return meta && lowerStandardNames(this.#kernel.utils.parseFields(tidyHeader(decodeText(meta, `${path}.meta`))));
  }

  /** `type` is what the note says it is, which decides for a file whose extension is unknown. */
  decodeBody(path: string, body: Buffer, type: string | undefined): Pick<ParsedFile, 'text' | 'binary' | 'crlf'> {
    const known = this.typeOf(path);
    const binary = known
      ? this.isBinaryType(known)
      : this.isBinaryType(type) || !(type?.startsWith('text/') || looksLikeText(body));
    return binary
      ? { text: body.toString('base64'), binary, crlf: false }
      : { ...unifyLineEnds(decodeText(body, path)), binary };
  }

  parse(path: string, { body, meta: metaBytes }: FileContent): ParsedFile {
    const meta = this.parseMeta(path, metaBytes);
    const decoded = this.decodeBody(path, body, meta?.type);
    const { text, binary } = decoded;
    const type = this.typeOf(path);
    const stem = basename(path, extname(path));
    const parsed = (format: Format, notes: Partial<Fields>[], fallbackTitle: string): ParsedFile => ({
      ...decoded,
      format,
      notes: notes.map((note) => ({ ...note, title: note.title || fallbackTitle })),
    });
    const asBody = (): Partial<Fields> =>
      type && type !== 'application/json'
        ? (this.#deserialize(path, text)[0] ?? {})
        : { text, type: type ?? (binary ? 'application/octet-stream' : 'text/plain') };

    if (meta) {
      const crlf = decoded.crlf || (!text.includes('\n') && metaBytes?.includes('\r\n') === true);
      return { ...parsed('pair', [{ ...asBody(), ...meta }], basename(path)), crlf };
    }
    if (type === TID_TYPE) return parsed('tid', text.trim() === '' ? [] : [this.#readTid(path, text)], stem);
    if (type === 'application/x-tiddlers') {
      const tidy = tidyHeader(text).replace(/^[^]*?\n\n/, (header) =>
        /^title:/m.test(header) ? header : header.replace(/^(title|tags|type)(?=:)/gim, (name) => name.toLowerCase()),
      );
      const notes = this.#deserialize(path, tidy);
      const isLost = notes.length === 0 && !tidy.includes('\n\n') && tidy.trim().includes('\n');
      const warning = isLost ? ({ code: 'file-without-notes', details: { path } } as const) : undefined;
      return { ...parsed('multids', notes, stem), text: tidy, warning };
    }
    if (type === 'application/json') {
      const items = readJsonItems(path, text);
      if (items.every(isStorableNote)) return parsed('json', items, basename(path));
      return { ...parsed('bare', [asBody()], basename(path)), warning: almostNotes(path, items) };
    }
    if (MARKDOWN_TYPES.includes(type ?? '')) {
      const { fields, error } = readMarkdown(fromOldMac(text), stem);
      const warning =
        error === undefined
          ? undefined
          : ({ code: 'file-invalid-front-matter', details: { path, reason: error } } as const);
      return { ...parsed('markdown', [fields], stem), text: fromOldMac(text), warning };
    }
    return parsed('bare', [asBody()], basename(path));
  }

  #deserialize(path: string, text: string): Fields[] {
    return this.#kernel.wiki.deserializeTiddlers(extname(path), text, {});
  }

  #readTid(path: string, text: string): Partial<Fields> {
    const tidy = tidyHeader(text);
    const gap = /\n\n/.exec(tidy);
    const header = gap ? tidy.slice(0, gap.index) : tidy.trimEnd();
    const fields = lowerStandardNames(this.#deserialize(path, tidy)[0] ?? {});
    const lines = header.split('\n');
    const firstProse = lines.findIndex(isProse);
    if (firstProse < 0) return fields;
    // Stock drops the lines of a header that are not fields, and the next save would then erase them.
    if (gap && fields.title) return { ...fields, text: `${lines.filter(isProse).join('\n')}\n\n${fields.text}` };
    const own = lowerStandardNames(this.#kernel.utils.parseFields(lines.slice(0, firstProse).join('\n')));
    return own.title ? { ...own, text: tidy.split('\n').slice(firstProse).join('\n') } : { text };
  }
}
