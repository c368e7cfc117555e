import { basename, extname } from 'node:path';
import { withoutFields, type Fields } from '../../domain/fields.ts';
import { decodeText, looksLikeText } from '../../storage/decode-text.ts';
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';
import { dateProblems, withDatesRead } from './date-fields.ts';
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

/** The title that a file's name gives to a note that has none. */
export const nameOf = (path: string, format: Format): string =>
  ['tid', 'multids', 'markdown'].includes(format) ? basename(path, extname(path)) : basename(path);

function readDates(path: string, parsed: ParsedFile): ParsedFile {
  const [written] = parsed.notes;
  const note = written && withDatesRead(written);
  if (!written || !note || note === written) return parsed;
  const dates = { created: written.created, modified: written.modified };
  return { ...parsed, notes: [note], dates, warnings: [...parsed.warnings, ...dateProblems(path, written)] };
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

  /** `name` is the title for a note that the file gives none, if that is not to be the file's name. */
  parse(path: string, { body, meta: metaBytes }: FileContent, name?: string): ParsedFile {
    const meta = this.parseMeta(path, metaBytes);
    const decoded = this.decodeBody(path, body, meta?.type);
    const { text, binary } = decoded;
    const type = this.typeOf(path);
    const parsed = (format: Format, notes: Partial<Fields>[], header = ''): ParsedFile => ({
      ...decoded,
      format,
      header,
      notes: notes.map((note) => ({ ...note, title: note.title || (name ?? nameOf(path, format)) })),
      titledBy: notes.length === 1 && !notes[0]?.title ? 'name' : 'content',
      warnings: [],
    });
    const asBody = (): Partial<Fields> =>
      type && type !== 'application/json'
        ? (this.#deserialize(path, text)[0] ?? {})
        : { text, type: type ?? (binary ? 'application/octet-stream' : 'text/plain') };

    if (metaBytes) {
      const crlf = decoded.crlf || (!text.includes('\n') && metaBytes.includes('\r\n'));
      const header = decodeText(metaBytes, `${path}.meta`);
      return { ...readDates(`${path}.meta`, parsed('pair', [{ ...asBody(), ...meta }], header)), crlf };
    }
    if (type === TID_TYPE) {
      const tidy = tidyHeader(text);
      const gap = tidy.indexOf('\n\n');
      const header = gap < 0 ? tidy.trimEnd() : tidy.slice(0, gap);
      const note = text.trim() === '' ? undefined : this.#readTid(path, tidy, header);
      return readDates(path, parsed('tid', note === undefined ? [] : [note ?? { text }], note ? header : ''));
    }
    if (type === 'application/x-tiddlers') {
      const tidy = tidyHeader(text).replace(/^[^]*?\n\n/, (header) =>
        /^title:/m.test(header) ? header : header.replace(/^(title|tags|type)(?=:)/gim, (key) => key.toLowerCase()),
      );
      const notes = this.#deserialize(path, tidy);
      const isLost = notes.length === 0 && !tidy.includes('\n\n') && tidy.trim().includes('\n');
      const warnings = isLost ? [{ code: 'file-without-notes', details: { path } } as const] : [];
      return { ...parsed('multids', notes, tidy.split('\n\n', 1)[0]), text: tidy, warnings };
    }
    if (type === 'application/json') {
      const items = readJsonItems(path, text);
      if (items.every(isStorableNote)) return parsed('json', items);
      const warning = almostNotes(path, items);
      return warning ? { ...parsed('bare', [asBody()], text), warnings: [warning] } : parsed('bare', [asBody()]);
    }
    if (MARKDOWN_TYPES.includes(type ?? '')) {
      const { fields, head, error: reason } = readMarkdown(fromOldMac(text));
      const warnings = reason ? [{ code: 'file-invalid-front-matter', details: { path, reason } } as const] : [];
      return readDates(path, { ...parsed('markdown', [fields], head), text: fromOldMac(text), warnings });
    }
    return parsed('bare', [asBody()]);
  }

  /** A `.meta` that has no body. Its note has no text. */
  parseLoneMeta(path: string, meta: Buffer): ParsedFile {
    const parsed = this.parse(path, { body: Buffer.alloc(0), meta });
    const own = this.parseMeta(path, meta);
    const notes = parsed.notes.map((note) => withoutFields(note, own?.type ? ['text'] : ['text', 'type']));
    return { ...parsed, format: 'meta', notes };
  }

  #deserialize(path: string, text: string): Fields[] {
    return this.#kernel.wiki.deserializeTiddlers(extname(path), text, {});
  }

  /** Null if the file is all text. */
  #readTid(path: string, tidy: string, header: string): Partial<Fields> | null {
    const fields = lowerStandardNames(this.#deserialize(path, tidy)[0] ?? {});
    const lines = header.split('\n');
    const firstProse = lines.findIndex(isProse);
    if (firstProse < 0) return fields;
    // Stock drops the lines of a header that are not fields, and the next save would then erase them.
    if (tidy.includes('\n\n') && fields.title)
      return { ...fields, text: `${lines.filter(isProse).join('\n')}\n\n${fields.text}` };
    const own = lowerStandardNames(this.#kernel.utils.parseFields(lines.slice(0, firstProse).join('\n')));
    return own.title ? { ...own, text: tidy.split('\n').slice(firstProse).join('\n') } : null;
  }
}
