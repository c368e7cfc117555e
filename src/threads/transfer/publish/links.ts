import { anchorOf, resolveLink } from '../../../domain/heading-links.ts';
import { fromAddress } from '../../../domain/from-address.ts';
import { eachTag, hasClass, type Tag } from '../../../domain/static-html/html.ts';
import type { RenderedNote } from '../render/note-renderer.ts';

/** Where a link leads, or where a picture comes from. */
export type Target =
  | { kind: 'web'; url: string }
  | { kind: 'file'; path: string }
  /** `title` is undefined for the note that holds the link. */
  | { kind: 'page'; title: string | undefined; id: string | undefined }
  | { kind: 'interactive'; title: string };

export interface Surroundings {
  exists(title: string): boolean;
  /** Undefined if the note has no address. */
  toNote(title: string, heading: string | undefined): Target | undefined;
  /** For a `data:` address or a relative one. */
  toFile(uri: string): Target | undefined;
}

/** Any other scheme is a script, a file on the writer's computer, or a program on it. */
const WEB = /^(https?:\/\/|ftp:\/\/|mailto:|tel:|irc:|news:|doi:|geo:|magnet:|\/\/)/i;

/** A heading is named by its id, or by its text. */
export const idFor = (ids: Set<string>, heading: string | undefined): string | undefined =>
  heading === undefined ? undefined : [`#${heading}`, `#${anchorOf(heading)}`, heading].find((id) => ids.has(id));

function targetOf(tag: Tag, address: string, { ids }: RenderedNote, around: Surroundings): Target | undefined {
  if (WEB.test(address)) return { kind: 'web', url: address };
  if (!address.startsWith('#')) return around.toFile(address);
  const name = fromAddress(address.slice(1));
  if (ids.has(name) && (name.startsWith('#') || !hasClass(tag, 'tc-tiddlylink')))
    return { kind: 'page', title: undefined, id: name };
  if (tag.name !== 'a') return undefined;
  const link = address.startsWith('##') && !address.startsWith('###') ? `#${name}` : name;
  const { note, heading } = resolveLink(link, (title) => around.exists(title));
  if (note !== '') return around.toNote(note, heading);
  const id = idFor(ids, heading);
  return id === undefined ? undefined : { kind: 'page', title: undefined, id };
}

export const addressAttribute = ({ name }: Tag): 'href' | 'src' =>
  /^(a|use|image|textPath)$/.test(name) ? 'href' : 'src';

/**
 * Takes every address out of a note's content, and gives the targets of those that lead somewhere. A link that leads
 * nowhere becomes its text, and a picture that is not there its description.
 */
export function takeTargets(note: RenderedNote, around: Surroundings): Map<Tag, Target> {
  const targets = new Map<Tag, Target>();
  eachTag(note.content, (tag) => {
    const { attributes } = tag;
    const address = attributes[addressAttribute(tag)]?.trim();
    if (attributes.href !== undefined || attributes.src !== undefined) attributes.href = attributes.src = undefined;
    if (attributes.poster !== undefined && !WEB.test(attributes.poster)) attributes.poster = undefined;
    const target = address ? targetOf(tag, address, note, around) : undefined;
    if (target) targets.set(tag, target);
    if (tag.name === 'img') {
      if (target) Object.assign(attributes, { alt: attributes.alt ?? '', loading: 'lazy' });
      else Object.assign(tag, { name: 'span', attributes: { id: attributes.id }, children: [attributes.alt ?? ''] });
    } else if (tag.name === 'a') {
      const isInDrawing = tag.children.some(
        (child) => typeof child !== 'string' && /^(text|rect|g|path)$/.test(child.name),
      );
      // The classes say whether the note exists, and that is not for the public.
      attributes.class = attributes.class?.replace(/(tc-tiddlylink|_codified_)\S* ?/g, '').trim() || undefined;
      if (!target && !isInDrawing) tag.name = 'span';
    }
  });
  return targets;
}
