/** A tiddler with every field as the string that its file holds. */
export interface Fields {
  readonly title: string;
  readonly [name: string]: string | undefined;
}

export const WIKITEXT = 'text/vnd.tiddlywiki';

/** Reads a field by a name that users chose, which may be `constructor`. */
export function fieldOf(fields: Fields | null | undefined, name: string): string | undefined {
  return fields && Object.hasOwn(fields, name) ? fields[name] : undefined;
}

/** Builds a note from name and value pairs, leaving out those with no value. */
export function toFields(entries: Iterable<readonly [string, string | undefined]>): Fields {
  return Object.fromEntries([...entries].filter(([, value]) => value !== undefined)) as Fields;
}

export function withoutFields(fields: Fields, names: readonly string[]): Fields {
  return toFields(Object.entries(fields).filter(([name]) => !names.includes(name)));
}

export function sameFields(a: Fields | null | undefined, b: Fields | null | undefined): boolean {
  if (a === b || !a || !b) return (a ?? null) === (b ?? null);
  const names = Object.keys(a);
  return names.length === Object.keys(b).length && names.every((name) => a[name] === fieldOf(b, name));
}

/** Roughly the characters that a note holds. */
export function sizeOf(fields: Fields): number {
  let size = 0;
  for (const name in fields) size += name.length + (fields[name]?.length ?? 0);
  return size;
}

export const isSystemTitle = (title: string): boolean => title.startsWith('$:/');
export const isDraft = (fields: Fields): boolean => fields['draft.of'] !== undefined;

/** Whether a note's text is a picture or another file in base64. */
export const isBinaryNote = (note: Fields | null): boolean =>
  /^(image\/(?!svg)|audio\/|video\/|font\/|application\/(pdf|zip|octet-stream|epub|vnd\.|wasm))/.test(note?.type ?? '');

/** Notes under this prefix are shared by a wiki's views but stored in the data folder, never in the wiki. */
export const LOCAL_PREFIX = '$:/state/rockpool/';
export const isLocalTitle = (title: string): boolean => title.startsWith(LOCAL_PREFIX);

/** What a view has open or folded. It is remembered in the data folder and never shared between open views. */
export function isViewState(title: string): boolean {
  if (title === '$:/StoryList' || title === '$:/HistoryList') return true;
  return title.startsWith('$:/state/') && !title.startsWith('$:/state/popup') && !isLocalTitle(title);
}
