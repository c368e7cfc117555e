import type { Fields } from '../../domain/fields.ts';
import { withDatesRead, withDatesSpelt } from './date-fields.ts';
import { nameOf } from './file-parser.ts';
import type { FileContent, Format, ParsedFile } from './format.ts';
import { formatHeader, formatTid } from './header.ts';
import { writeMarkdown } from './markdown.ts';

/** The file that is being changed, or a blank one of the chosen format. */
export type Template = Pick<ParsedFile, 'format' | 'notes' | 'text' | 'binary' | 'crlf' | 'dates'> & {
  body?: Buffer;
  /** The title that the note has while the file gives none, if that is not the file's name. */
  name?: string;
};

export interface Printed {
  content: FileContent;
  /** The notes that the file is meant to hold. The caller reads it back to see that it does. */
  notes: Fields[];
}

export const blankTemplate = (format: Format, binary = false): Template => ({
  format,
  notes: [],
  text: '',
  binary,
  crlf: false,
});

function printJson(previous: string, notes: Fields[]): string {
  const indent = previous === '' ? '    ' : /\n([ \t]+)/.exec(previous)?.[1];
  const value = previous.trimStart().startsWith('{') && notes.length === 1 ? notes[0] : notes;
  return JSON.stringify(value, null, indent) + (previous.endsWith('\n') ? '\n' : '');
}

/** Changes or removes one note's line, and leaves the header, comments and other lines as they are. */
function printMultids(previous: string, title: string, fields: Fields | null): string {
  const start = previous.indexOf('\n\n') + 2;
  const prefix = /^\s*title\s*:(.*)$/im.exec(previous.slice(0, start))?.[1]?.trim() ?? '';
  const lines = previous.slice(start).split('\n');
  const keys = lines.map((line) => /^(?!#)[^:]*(?=:)/.exec(line)?.[0]);
  const index = keys.findLastIndex((key) => key !== undefined && prefix + key.trim() === title);
  if (index >= 0) lines.splice(index, 1, ...(fields ? [`${keys[index]}: ${fields.text ?? ''}`] : []));
  return previous.slice(0, start) + lines.join('\n');
}

/** The file at `path`, made from `template` with the note `title` replaced by `fields`, or taken out if that is null. */
export function printFile(path: string, template: Template, title: string, fields: Fields | null): Printed {
  const encode = (text: string): Buffer => Buffer.from(template.crlf ? text.replaceAll('\n', '\r\n') : text);
  const single = (text: string, notes: Fields[]): Printed => ({ content: { body: encode(text), meta: null }, notes });
  // Of several notes with one title, the last is the one shown.
  const shown = template.notes.findLastIndex((note) => note.title === title);
  const replaced = template.notes.flatMap((note, index) => (index === shown ? (fields ?? []) : note));
  const notes = template.notes.length === 0 && fields ? [fields] : replaced;

  if (template.format === 'json') return single(printJson(template.text, notes), notes);
  if (template.format === 'multids') return single(printMultids(template.text, title, fields), notes);
  if (!fields) return single('', []);
  if (template.format === 'markdown') {
    const { text, stored } = writeMarkdown(template.text, fields, template.name ?? nameOf(path, 'markdown'));
    return single(text, [stored]);
  }
  const spelt = withDatesSpelt(fields, template.dates);
  // A value that is given as a date and is spelt otherwise must come back as it is, which takes another format.
  const stored = withDatesRead(fields) === fields ? withDatesRead(spelt) : fields;
  if (template.format === 'tid') return single(formatTid(spelt), [stored]);
  const text = fields.text ?? '';
  const unchanged = text === template.text ? template.body : undefined;
  const body = unchanged ?? (template.binary ? Buffer.from(text, 'base64') : encode(text));
  return { content: { body, meta: encode(`${formatHeader(spelt)}\n`) }, notes: [stored] };
}
