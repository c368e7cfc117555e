import type { LeftOut, Support } from '../../../contracts/transfer.ts';
import { isSystemTitle, toFields, withoutFields, type Fields } from '../../../domain/fields.ts';
import { formatTitleList, parseTitleList } from '../../../domain/title-list.ts';
import { attachedFile } from '../../../wiki-files/attachments.ts';
import { ownNotes } from '../export/export-wiki.ts';
import { makeSingleFile } from '../export/single-file.ts';
import { toAddress } from '../output-files.ts';
import type { NoteRenderer } from '../render/note-renderer.ts';
import type { ThrowawayWiki } from '../throwaway-wiki.ts';
import type { Articles } from './articles.ts';
import type { Assets } from './assets.ts';
import { withoutTitles } from './privacy.ts';
import { shownPart } from './shown-part.ts';
import { chooseSupporting } from './supporting.ts';
import { names } from './used-definitions.ts';

export interface InteractiveParts extends Pick<Articles, 'transcluded'> {
  wiki: ThrowawayWiki;
  renderer: NoteRenderer;
  assets: Assets;
  selected: string[];
}

/** Of a note that was not selected, only what the selected ones show, and what is needed to show it there. */
function takenPart(note: Fields, fields: Set<string>): Fields {
  const needed = ['title', 'tags', ...(fields.has('text') ? ['type', '_canonical_uri'] : [])];
  return toFields(Object.entries(note).filter(([name]) => fields.has(name) || needed.includes(name)));
}

/** A transcluded note keeps only the tags that a list in the copy may find it by: those that the copy names anyway. */
function withNamedTags(part: Fields, said: string): Fields {
  const tags = parseTitleList(part.tags).filter((tag) => !isSystemTitle(tag) && names(said, tag));
  return toFields(Object.entries({ ...part, tags: formatTitleList(tags) || undefined }));
}

/** The notes as the interactive copy holds them: without private titles, and with attachments where the site has them. */
function interactiveNotes(wiki: ThrowawayWiki, notes: Fields[], selected: string[], assets: Assets): Fields[] {
  const isSelected = new Set(selected);
  const usual = wiki.$tw.wiki.filterTiddlers(wiki.$tw.wiki.getTiddlerText('$:/DefaultTiddlers') ?? '');
  const opening = usual.filter((title) => isSelected.has(title));
  const publicForm = (note: Fields): Fields => {
    const tagged = parseTitleList(note.tags).length > 0 ? withoutTitles(note, 'tags', wiki.withheld) : note;
    const places = ['list-before', 'list-after'].filter((name) => wiki.withheld.has(note[name] ?? ''));
    const plain = withoutFields(tagged, places);
    const path = attachedFile(note) === undefined ? undefined : assets.pathFor(note._canonical_uri ?? '');
    return path === undefined ? plain : { ...plain, _canonical_uri: toAddress(path) };
  };
  return [
    ...notes.filter(({ title }) => title !== '$:/DefaultTiddlers').map(publicForm),
    { title: '$:/DefaultTiddlers', text: formatTitleList(opening.length > 0 ? opening : selected.slice(0, 1)) },
  ];
}

/** The page around the store is rendered too, and its title and raw markup could transclude anything that is there. */
function keepOnly(wiki: ThrowawayWiki, notes: Fields[]): void {
  const store = wiki.$tw.wiki;
  const own = ownNotes(wiki).map(({ title }) => title);
  const plugins = notes.flatMap((note) => ('plugin-type' in note ? note.title : []));
  store.unregisterPluginTiddlers(null, own);
  for (const title of own) store.deleteTiddler(title);
  const shipped = wiki.packs
    .flatMap(({ isOwn, notes: packed }) => (isOwn ? [] : packed))
    .filter(({ title }) => own.includes(title));
  for (const note of [...shipped, ...notes]) store.addTiddler(note);
  store.readPluginInfo();
  store.registerPluginTiddlers(null, [...shipped.map(({ title }) => title), ...plugins]);
  store.unpackPluginTiddlers();
}

/** A TiddlyWiki of the selected notes and what is needed to show them. The wiki is good for nothing else afterwards. */
export function makeInteractive({ wiki, renderer, assets, selected, transcluded }: InteractiveParts): {
  html: string;
  notes: Fields[];
  supporting: Support[];
  leftOut: LeftOut[];
} {
  const own = new Set(ownNotes(wiki).map(({ title }) => title));
  const isOwnShadow = (title: string): boolean => own.has(wiki.$tw.wiki.getShadowSource(title) ?? '');
  const find = (title: string): Fields | undefined =>
    wiki.notes.get(title) ?? (isOwnShadow(title) ? wiki.$tw.wiki.getTiddler(title)?.getFieldStrings() : undefined);
  const whole = selected.flatMap((title) => find(title) ?? []);
  const parts = [...transcluded].map(([title, use]) => {
    const note = find(title) ?? { title };
    return shownPart(wiki, renderer, note, takenPart(note, use.fields), use);
  });
  const byTitle = (notes: Fields[]): Map<string, Fields> => new Map(notes.map((note) => [note.title, note]));
  const {
    notes: supporting,
    taken,
    leftOut,
  } = chooseSupporting(wiki, renderer, selected, byTitle([...whole, ...parts]));

  const said = [
    ...whole.filter(({ type }) => !wiki.open.parser.isBinaryType(type)).flatMap((note) => Object.values(note)),
    ...[...parts, ...supporting].flatMap((note) => ('plugin-type' in note ? [] : [note.title, note.text])),
  ].join('\n');
  const shown = parts.map((part) =>
    transcluded.get(part.title)?.fields.has('tags') ? part : withNamedTags(part, said),
  );
  // A note may be both shown and at work.
  const all = byTitle([...whole, ...shown]);
  for (const note of supporting) all.set(note.title, { ...all.get(note.title), ...note });
  const notes = interactiveNotes(wiki, [...all.values()], selected, assets);
  keepOnly(wiki, notes);
  return { html: makeSingleFile(wiki, notes, {}).html, notes, supporting: taken, leftOut };
}
