import { claimedSize, COMPRESSED_FORMAT, findCompressed, SINGLE_FILE_LIMIT } from '../../domain/transfer.ts';
import type { ImportedFile, TiddlyWiki } from '../../tiddlywiki/types.ts';
import { STRINGS, type ViewFeature } from '../view-feature.ts';

type Refusal = 'dropDamaged' | 'dropTooLarge' | 'dropTooNew';

async function inflate(gzip: Uint8Array<ArrayBuffer>): Promise<BlobPart[] | Refusal> {
  if (claimedSize(gzip) > SINGLE_FILE_LIMIT.bytes) return 'dropTooLarge';
  const reader = new Blob([gzip]).stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  const parts: BlobPart[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    parts.push(next.value);
    if ((size += next.value.length) > SINGLE_FILE_LIMIT.bytes) return reader.cancel().then(() => 'dropTooLarge');
  }
  return parts;
}

/** The page inside a compressed export, or else the file as it is. */
async function unpacked(file: File): Promise<File | Refusal> {
  if (!findCompressed(await file.slice(0, 65536).text())) return file;
  if (file.size > SINGLE_FILE_LIMIT.bytes) return 'dropTooLarge';
  const packed = findCompressed(await file.text());
  if (packed && packed.format > COMPRESSED_FORMAT) return 'dropTooNew';
  if (!packed?.base64) return 'dropDamaged';
  const parts = await inflate(Uint8Array.from(atob(packed.base64), (character) => character.charCodeAt(0)));
  return typeof parts === 'string' ? parts : new File(parts, file.name, { type: 'text/html' });
}

/** TiddlyWiki goes on from the unpacked page as with any other, and asks for the password of an encrypted one. */
async function readDropped($tw: TiddlyWiki, { file, type, callback }: ImportedFile): Promise<void> {
  const page = await unpacked(file).catch((): Refusal => 'dropDamaged');
  if (typeof page !== 'string') return $tw.wiki.readFileContent(page, type, false, undefined, callback);
  new $tw.utils.Logger('import').alert(String($tw.wiki.getTiddler(STRINGS)?.fields[page]));
  callback([]);
}

export const feature: ViewFeature = {
  start($tw) {
    $tw.hooks.addHook('th-importing-file', (imported) => {
      if (typeof imported !== 'object' || imported.type !== 'text/html') return imported;
      void readDropped($tw, imported);
      return true;
    });
  },
};
