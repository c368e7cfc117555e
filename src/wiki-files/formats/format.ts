import type { ErrorData } from '../../domain/errors.ts';
import type { Fields } from '../../domain/fields.ts';

/** A note file's bytes, with those of the `.meta` file beside it. */
export interface FileContent {
  body: Buffer;
  meta: Buffer | null;
}

/**
 * How a file holds its notes. `pair` has a `.meta`; `bare` is a body that has none and is named after its file;
 * `markdown` is a bare Markdown file, with or without front matter.
 */
export type Format = 'tid' | 'json' | 'multids' | 'markdown' | 'pair' | 'bare';

export interface ParsedFile {
  format: Format;
  notes: Fields[];
  /** The body as text with LF line ends, or in base64 if it is binary. */
  text: string;
  binary: boolean;
  crlf: boolean;
  /** Something that the user should know, although the file was loaded. */
  warning?: ErrorData;
}
