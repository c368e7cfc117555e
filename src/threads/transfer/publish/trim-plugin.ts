import type { LeftOut } from '../../../contracts/transfer.ts';
import { isSystemTitle, toFields, type Fields } from '../../../domain/fields.ts';
import { isCode } from '../../../domain/is-code.ts';
import { parseTitleList } from '../../../domain/title-list.ts';
import type { TiddlyWiki } from '../../../tiddlywiki/types.ts';
import { isTrace } from '../../../wiki-files/privacy.ts';
import { notesPackedIn, repack } from '../packed-notes.ts';
import { holdsKey } from './find-secrets.ts';
import { definitionsIn, names } from './used-definitions.ts';

/** The core finds these by their titles. The sidebar's first tab is not among them, since it may name a panel. */
const KNOWN_TO_CORE =
  /^\$:\/((themes|languages?|core|palettes|tags)\/|config\/(?!DefaultSidebarTab)|Site(Title|Subtitle)$)/;
/** A plugin's description, settings and words. */
const PLUGINS_OWN = /\/(icon|readme|licen[cs]e)$|^\$:\/plugins\/.*\/(configs?|languages?)\//i;
const DRESSES_NOTES = /^\$:\/tags\/(Stylesheet|ViewTemplate|PageTemplate|Layout|Palette|KaTeX)/;
const DEFINES = /^\$:\/tags\/(Macro|Global)/;
/** Panels show what their writer put into them, and no selected note needs one. */
const PANEL = /^\$:\/tags\/(SideBar|MoreSideBar)$/;
const PLUGIN_FIELDS =
  /^(title|type|plugin-type|plugin-priority|name|description|author|version|core-version|dependents|parent-plugin|list|source|licen[cs]e|text-direction)$/;

interface Needs {
  /** The selected notes, and what is shown of the transcluded ones. */
  onShow: Map<string, Fields>;
  /** The markup of all that the copy holds so far. */
  wikitext: string;
  isChosen: boolean;
}

/** A script, a style, a picture or a template among a plugin's tiddlers, as opposed to prose or data. */
const isWorkingPart = ({ title, type = '', text = '' }: Fields): boolean =>
  title.startsWith('$:/plugins/') && (/javascript|css|svg|font/.test(type) || /^\\\w|<\$/m.test(text));

/** Plugins also put titles together from a folder and a name, or list all that is in a folder. */
function refersTo(text: string, title: string): boolean {
  const parts = title.split('/');
  const folders = parts.slice(1).map((_part, index) => `${parts.slice(0, index + 1).join('/')}/`);
  const isBase = (folder: string): boolean =>
    [']', '"', "'", '`', '$', '>', '\n'].some((end) => text.includes(folder + end));
  return text.includes(title) || folders.slice(2).some(isBase);
}

/** The notes that pass a test, and the system tiddlers that those or some wikitext lead to. */
function withReferenced(notes: Fields[], isStart: (note: Fields) => boolean, wikitext: string): Set<Fields> {
  const found = new Set<Fields>();
  let added = notes.filter(isStart);
  for (let more = wikitext; added.length > 0 || more !== ''; more = '') {
    for (const note of added) found.add(note);
    const text = [more, ...added.flatMap((note) => Object.values({ ...note, title: '' })), ''].join('\n');
    added = notes.filter((note) => !found.has(note) && isSystemTitle(note.title) && refersTo(text, note.title));
  }
  return found;
}

/** A plugin with only its machinery in it. Undefined if it does nothing for the selected notes. */
export function trimPlugin(
  $tw: TiddlyWiki,
  plugin: Fields,
  { onShow, wikitext, isChosen }: Needs,
): { plugin?: Fields; leftOut: LeftOut[] } {
  if (isChosen) return { plugin, leftOut: [] };
  const hasTag = (note: Fields, tag: RegExp): boolean => parseTitleList(note.tags).some((each) => tag.test(each));
  const runs = (note: Fields): boolean => isCode(note) || 'module-type' in note;
  // That leaves out all of a plugin that is turned off, and of a theme or a language that is not the one in use.
  const active = notesPackedIn(plugin).filter(({ title }) => $tw.wiki.getShadowSource(title) === plugin.title);
  const isCalled = (note: Fields): boolean =>
    hasTag(note, DEFINES) && definitionsIn($tw, note).some(({ name }) => names(wikitext, name));
  const serves = (note: Fields): boolean => runs(note) || hasTag(note, DRESSES_NOTES) || isCalled(note);
  const isNeeded =
    (plugin['plugin-type'] !== 'plugin' && active.length > 0) ||
    active.some(
      (note) =>
        serves(note) || (isSystemTitle(note.title) && (wikitext.includes(note.title) || onShow.has(note.title))),
    );

  const isMachinery = (note: Fields): boolean =>
    serves(note) ||
    (isSystemTitle(note.title) &&
      (KNOWN_TO_CORE.test(note.title) ||
        PLUGINS_OWN.test(note.title) ||
        isWorkingPart(note) ||
        hasTag(note, /^\$:\/tags\//)));
  const machinery = withReferenced(active, isMachinery, wikitext);
  const reasonAgainst = (note: Fields): LeftOut['reason'] | undefined => {
    const { title } = note;
    if (isSystemTitle(title) && onShow.has(title)) return undefined;
    if (!isNeeded || isTrace(title) || hasTag(note, PANEL) || 'plugin-type' in note) return 'packed';
    if (!machinery.has(note)) return 'packed';
    return !runs(note) && !title.startsWith('$:/language/') && holdsKey(note) ? 'secret' : undefined;
  };
  const leftOut: LeftOut[] = [];
  const kept = active.flatMap((note) => {
    const { title } = note;
    const reason = reasonAgainst(note);
    if (reason === undefined) return note;
    if (!onShow.has(title) && (isNeeded || !isSystemTitle(title)))
      leftOut.push({ title, reason, plugin: plugin.title });
    return [];
  });
  if (kept.length === 0) return { leftOut };
  return {
    plugin: repack(toFields(Object.entries(plugin).filter(([name]) => PLUGIN_FIELDS.test(name))), kept),
    leftOut,
  };
}
