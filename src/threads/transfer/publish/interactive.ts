import { isSystemTitle, toFields, withoutFields, type Fields } from '../../../domain/fields.ts';
import { isCode } from '../../../domain/is-code.ts';
import { formatTitleList, parseTitleList } from '../../../domain/title-list.ts';
import { ownNotes } from '../export/export-wiki.ts';
import { toAddress } from '../output-files.ts';
import { attachedFile } from '../../../wiki-files/attachments.ts';
import type { ThrowawayWiki } from '../throwaway-wiki.ts';
import type { Assets } from './assets.ts';
import { findSecretSetting } from './find-secrets.ts';
import { withoutTitles } from './privacy.ts';

const LOOKS =
  /^\$:\/(SiteTitle|SiteSubtitle|palette|theme|language|layout|view|favicon\.ico|(themes|palettes|vocabularies)\/.*)$/;

/** Of a note that was not selected, only what the selected ones show, and what is needed to show it there. */
export function takenPart(note: Fields, fields: Set<string>): Fields {
  const needed = ['title', 'tags', ...(fields.has('text') ? ['type', '_canonical_uri'] : [])];
  return toFields(Object.entries(note).filter(([name]) => fields.has(name) || needed.includes(name)));
}

/** The notes that the interactive copy needs besides those on show: what gives the wiki its looks and behaviour. */
export function supportingNotes(wiki: ThrowawayWiki, selected: Set<string>): Fields[] {
  const supports = (note: Fields): boolean =>
    note['plugin-type'] !== undefined ||
    isCode(note) ||
    LOOKS.test(note.title) ||
    note.tags?.includes('$:/tags/') === true ||
    (isSystemTitle(note.title) && wiki.$tw.wiki.isShadowTiddler(note.title));
  return ownNotes(wiki).filter(
    (note) =>
      !selected.has(note.title) &&
      note.title !== '$:/DefaultTiddlers' &&
      supports(note) &&
      findSecretSetting(note.title, note.text ?? '').length === 0,
  );
}

/** The notes as the interactive copy holds them: without private titles, and with attachments where the site has them. */
export function interactiveNotes(wiki: ThrowawayWiki, notes: Fields[], selected: string[], assets: Assets): Fields[] {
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
