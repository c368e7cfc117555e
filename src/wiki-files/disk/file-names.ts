import { isIgnoredFile, isIgnoredFolder } from './ignored-names.ts';

/** Leaves room for a number, an extension and `.meta` within every file system's limit, and in Windows' paths. */
const MAX_STEM_BYTES = 120;
// eslint-disable-next-line no-control-regex -- control characters are not allowed in file names
const FORBIDDEN = /[\0-\x1f\x7f-\x9f<>:"/\\|?*~^\p{Cs}\p{Cn}\p{Cf}\p{Zl}\p{Zp}]/gu;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)/i;

/** One part of a path, made from any text, that Windows, macOS and Linux all accept. */
export function safeName(text: string): string {
  let name = '';
  for (const character of text.slice(0, 1000).normalize('NFC').replace(FORBIDDEN, '_')) {
    if (Buffer.byteLength(name + character) > MAX_STEM_BYTES) break;
    name += character;
  }
  name = name.replace(/^[.\s]+|[.\s]+$/g, (run) => '_'.repeat(run.length));
  return name === '' || WINDOWS_DEVICE.test(name) ? `_${name}` : name;
}

/** The form in which two names are the same file on a file system that ignores case and Unicode normalisation. */
export const foldName = (name: string): string => name.normalize('NFD').toUpperCase().toLowerCase();

/** The folders of a path that the wiki's `$:/config/FileSystemPaths` gave. None leads upwards or out of sight. */
export function safeFolders(parts: string[]): string[] {
  return parts
    .filter((part) => !/^\.{0,2}$/.test(part))
    .map(safeName)
    .map((name) => (isIgnoredFolder(name) ? `${name}_` : name));
}

/** The names to try for a new file, best first. */
export function* fileNames(title: string, extension: string): Generator<string> {
  const stem = safeName(
    title.toLowerCase().endsWith(extension) ? title.slice(0, title.length - extension.length) : title,
  );
  for (let number = 0; ; number++) {
    const name = `${stem}${number === 0 ? '' : `_${number}`}${extension}`;
    yield isIgnoredFile(name, true) ? `_${stem}_${number}${extension}` : name;
  }
}
