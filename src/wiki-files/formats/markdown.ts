import { fieldOf, toFields, withoutFields, type Fields } from '../../domain/fields.ts';
import { withDatesRead, withDatesSpelt } from './date-fields.ts';
import type { FrontMatter } from './front-matter.ts';
import { readToml } from './toml-front-matter.ts';
import { readYaml } from './yaml-front-matter.ts';

export const MARKDOWN_TYPES = ['text/markdown', 'text/x-markdown'];
const YAML_BLOCK = /^(\s*---[ \t\r]*\n)((?:[^\n]*\n)*?)((?:---|\.\.\.)[ \t\r]*)(?:\n|$)/;
const TOML_BLOCK = /^(\s*\+\+\+[ \t\r]*\n)((?:[^\n]*\n)*?)(\+\+\+[ \t\r]*)(?:\n|$)/;
/** What TiddlyWiki stamps on every save. These alone do not earn a plain file a front matter. */
const STAMPS = ['created', 'creator', 'modified', 'modifier'];

interface Split {
  matter?: FrontMatter;
  fences?: [string, string];
  /** The front matter as written, with its fences. */
  head: string;
  body: string;
  error?: string;
}

function split(text: string): Split {
  const yaml = YAML_BLOCK.exec(text);
  const [head, opening = '', inside = '', closing = ''] = yaml ?? TOML_BLOCK.exec(text) ?? [];
  if (head === undefined) return { head: '', body: text };
  const matter = (yaml ? readYaml : readToml)(inside.replace(/\r\n?/g, '\n'));
  if (typeof matter !== 'object') return { head: '', body: text, error: matter };
  // Below blank lines, two rules with nothing between them are part of the text.
  if (/^\s/.test(opening) && inside.trim() === '') return { head: '', body: text };
  return { matter, fences: [opening, closing], head, body: text.slice(head.length) };
}

export interface MarkdownNote {
  /** With dates as they are written, and no title unless the front matter gives one. */
  fields: Partial<Fields>;
  head: string;
  error?: string;
}

/** The note in a Markdown file that has no `.meta`. */
export function readMarkdown(text: string): MarkdownNote {
  const { matter, head, body, error } = split(text);
  return { fields: { ...matter?.fields, type: 'text/markdown', text: body }, head, error };
}

/**
 * The file's text after an edit, with untouched keys and comments kept, and the fields that it is meant to hold:
 * a plain file stays plain, without time stamps, until the note gets a field of its own. `name` is the title that the
 * note has if the file gives none.
 */
export function writeMarkdown(previous: string, fields: Fields, name: string): { text: string; stored: Fields } {
  const { matter, fences: [opening, closing] = ['---\n', '---'], head, error } = split(previous);
  const titled = (own: Partial<Fields> = {}): Fields => ({ ...own, title: own.title || name });
  const old = titled(matter?.fields);
  const body = fields.text ?? '';
  const keys = (note: Fields): string[] => Object.keys(note).filter((key) => key !== 'text' && key !== 'type');
  const stamped = toFields(
    Object.entries(withDatesSpelt(fields, old)).filter(
      ([key, value]) => key === 'text' || value !== '' || fieldOf(old, key) !== undefined,
    ),
  );
  const plain = withoutFields(stamped, STAMPS);
  if (!matter && plain.title === name && keys(plain).length === 1) {
    if (split(body).head === '') return { text: body, stored: plain };
    // Front matter that was shown as text and has been mended counts again. Any other stays text, behind an empty one.
    const mended = withDatesRead(titled(readMarkdown(body).fields));
    const isMended = error !== undefined && mended.title === name;
    return isMended ? { text: body, stored: mended } : { text: `---\n---\n${body}`, stored: plain };
  }

  const stored = withDatesRead(stamped);
  const changes = [...new Set([...keys(stamped), ...keys(old)])]
    .filter((key) => fieldOf(stamped, key) !== fieldOf(old, key))
    .map((key): [string, string | undefined] => [key, fieldOf(stamped, key)]);
  if (changes.length === 0) return { text: (head.endsWith('\n') || body === '' ? head : `${head}\n`) + body, stored };
  return { text: `${opening}${(matter ?? (readYaml('') as FrontMatter)).change(changes)}${closing}\n${body}`, stored };
}
