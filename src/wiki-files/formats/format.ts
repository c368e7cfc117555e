import type { ErrorData } from '../../domain/errors.ts';
import type { Fields } from '../../domain/fields.ts';

/** A note file's bytes, with those of the `.meta` file beside it. */
export interface FileContent {
  body: Buffer;
  meta: Buffer | null;
}

/**
 * How a file holds its notes. `pair` has a `.meta`; `bare` is a body that has none and is named after its file;
 * `markdown` is a bare Markdown file, with or without front matter; `meta` is a drive's copy of a `.meta` alone.
 */
export type Format = 'tid' | 'json' | 'multids' | 'markdown' | 'pair' | 'bare' | 'meta';

export interface ParsedFile {
  format: Format;
  notes: Fields[];
  /** Where the title comes from: the file's content, its name, or a `tiddlywiki.files` list. */
  titledBy: 'content' | 'name' | 'list';
  /** The header, `.meta` or front matter as it is written, which may say more than the fields do. */
  header: string;
  /** The one note's dates as they are written, if that is not as TiddlyWiki writes them. */
  dates?: Partial<Fields>;
  /** The body as text with LF line ends, or in base64 if it is binary. */
  text: string;
  binary: boolean;
  crlf: boolean;
  /** What the user should know, although the file was loaded. */
  warnings: ErrorData[];
}

/** What is remembered of a file that was read. */
export type Stored = Pick<ParsedFile, 'format' | 'notes' | 'titledBy' | 'header' | 'binary' | 'warnings'>;
