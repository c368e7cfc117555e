import type { Fields } from './fields.ts';

/** Whether a tiddler runs as JavaScript: a module, a library, a part of the kernel, or HTML for the page itself. */
export function isCode({ title, type, library, tags, 'module-type': moduleType }: Fields): boolean {
  const isScript = type === 'application/javascript' && (moduleType !== undefined || library === 'yes');
  return (
    isScript ||
    String(title).startsWith('$:/boot/') ||
    /\$:\/(tags\/RawMarkup|core\/wiki\/rawmarkup)/.test(String(tags))
  );
}

/** Whether a tiddler is a script that the page loads before TiddlyWiki's kernel. */
export const isLibrary = ({ title, type, library }: Fields): boolean =>
  title.startsWith('$:/') && type === 'application/javascript' && library === 'yes';
