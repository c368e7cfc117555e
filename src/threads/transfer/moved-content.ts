// An export may move a note's content: from a file into its text, or from its text into a file. This field lets an
// import put it back. It holds, as JSON, the note's `_canonical_uri` and `text` from before, if it had such a file.
import { z } from 'zod';
import { toFields, withoutFields, type Fields } from '../../domain/fields.ts';
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';

const MOVED = 'rockpool-moved-1';
const originSchema = z.object({ _canonical_uri: z.string().optional(), text: z.string().optional() });
type Content = z.infer<typeof originSchema>;

export const encodingOf = ($tw: TiddlyWiki, type: string | undefined): 'base64' | 'utf8' =>
  /^text\//.test(type ?? 'text/') || $tw.config.contentTypeInfo[type ?? '']?.encoding === 'utf8' ? 'utf8' : 'base64';

export const withContent = (note: Fields, content: Content): Fields =>
  toFields([...Object.entries(withoutFields(note, ['text', '_canonical_uri', MOVED])), ...Object.entries(content)]);

export function moveContent(note: Fields, content: Content): Fields {
  const { _canonical_uri: uri, text } = note;
  return { ...withContent(note, content), [MOVED]: JSON.stringify(uri ? { _canonical_uri: uri, text } : {}) };
}

export function originOf(note: Fields): Content | undefined {
  const json = note[MOVED];
  try {
    return json === undefined ? undefined : originSchema.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}
