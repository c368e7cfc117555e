import { hash } from 'node:crypto';
import { basename, extname } from 'node:path';
import type { Fields } from '../../../domain/fields.ts';
import { attachedFile } from '../../../wiki-files/attachments.ts';
import { fromAddress } from '../../../domain/from-address.ts';
import type { ThrowawayWiki } from '../throwaway-wiki.ts';
import type { SiteFiles } from './site.ts';
import { slugOf } from './slugs.ts';

const DATA_URI = /^data:((?:image|audio|video)\/[\w.+-]+|application\/pdf)((?:;[^,]{0,100})?),/;

/** The pictures and attachments that the published notes use. Nothing else is copied. */
export class Assets {
  readonly files: SiteFiles = new Map();
  readonly #wiki: ThrowawayWiki;
  readonly #paths = new Map<string, string | undefined>();
  readonly #titlesByText = new Map<string, string>();
  /** Files that only notes which are kept out point at. */
  readonly #privateFiles: Set<string | undefined>;

  constructor(wiki: ThrowawayWiki) {
    this.#wiki = wiki;
    const fileOf = (note: Fields | null): string | undefined => (note ? attachedFile(note) : undefined);
    this.#privateFiles = new Set([...wiki.withheld].map((title) => fileOf(wiki.open.shown.get(title))));
    for (const note of wiki.notes.values()) {
      this.#privateFiles.delete(fileOf(note));
      if (note.text && note.type?.startsWith('image/')) this.#titlesByText.set(note.text, note.title);
    }
  }

  /** The path in the site for a `data:` address or one under `files/`. Undefined if there is nothing to copy. */
  pathFor(uri: string): string | undefined {
    if (!this.#paths.has(uri))
      this.#paths.set(uri, uri.startsWith('data:') ? this.#fromData(uri) : this.#fromFile(uri));
    return this.#paths.get(uri);
  }

  #fromData(uri: string): string | undefined {
    const [head, type = '', parameters = ''] = DATA_URI.exec(uri) ?? [];
    const extension = this.#wiki.open.parser.extensionOf(type);
    if (head === undefined || extension === undefined) return undefined;
    const text = fromAddress(uri.slice(head.length));
    const bytes = Buffer.from(text, parameters.endsWith(';base64') ? 'base64' : 'utf8');
    return this.#add(this.#titlesByText.get(text) ?? '', extension, hash('sha1', bytes), bytes);
  }

  #fromFile(uri: string): string | undefined {
    const name = attachedFile({ title: '', _canonical_uri: uri });
    const file = this.#wiki.findAttachment(uri);
    if (name === undefined || file === undefined || this.#privateFiles.has(name)) return undefined;
    const extension = /^\.\w{1,10}$/.exec(extname(name))?.[0].toLowerCase() ?? '';
    return this.#add(basename(name), extension, hash('sha1', name), { copyOf: file });
  }

  #add(name: string, extension: string, digest: string, content: Buffer | { copyOf: string }): string {
    const folder = this.#wiki.open.parser.typeOf(`file${extension}`)?.startsWith('image/') ? 'images' : 'files';
    const stem = slugOf(name.replace(/\.\w{1,5}$/, ''));
    const path = `${folder}/${stem && `${stem}-`}${digest.slice(0, 10)}${extension}`;
    this.files.set(path, content);
    return path;
  }
}
