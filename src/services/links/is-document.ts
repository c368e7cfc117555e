import { open, stat } from 'node:fs/promises';
import { extname } from 'node:path';

/**
 * What may be handed to the system's program for it. The list names what is safe, since every system has its own
 * ever longer list of what runs when it is opened.
 */
const DOCUMENTS = new Set(
  `pdf epub mobi azw3 djvu xps txt text md markdown rst org tex bib ris log csv tsv json xml yaml yml toml tid
  html htm xhtml mhtml rtf doc docx odt xls xlsx ods ppt pptx odp odg pages numbers key eml ics vcf gpx kml
  png jpg jpeg gif webp avif heic bmp tif tiff ico svg psd xcf kra drawio excalidraw xmind mm
  mp3 m4a aac flac ogg oga opus wav mid midi mp4 m4v mov mkv webm avi ogv mpg mpeg wmv srt vtt
  zip 7z rar tar gz tgz bz2 xz zst`.split(/\s+/),
);

/** Linux desktops go by what a file holds as well as by its name: a script, a binary or a launcher. */
const PROGRAM = /^(?:#!|\x7fELF|MZ[^]{0,62}\0|\xca\xfe\xba\xbe|[\xce\xcf]\xfa\xed\xfe)|^\s*\[Desktop Entry\]/;
const LAUNCHER_AFTER_COMMENTS = /^(?:\s*#.*\n)+\s*\[Desktop Entry\]/;

async function startOf(path: string): Promise<string> {
  await using file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(1024));
  return buffer.toString('latin1', 0, bytesRead);
}

/** Whether opening a path shows it and runs nothing. `path` must have no symbolic link left in it. */
export async function isDocument(path: string, platform: string = process.platform): Promise<boolean> {
  const stats = await stat(path);
  const extension = extname(path).slice(1).toLowerCase();
  // On macOS a folder with an extension may be a program, and Windows goes by a class id there.
  if (stats.isDirectory()) return platform === 'linux' || extension === '';
  if (!stats.isFile() || !DOCUMENTS.has(extension)) return false;
  const start = await startOf(path);
  return !PROGRAM.test(start) && !LAUNCHER_AFTER_COMMENTS.test(start);
}
