// The allow-list of what the interactive copy takes from a wiki besides the notes on show. All else stays out.
import type { LeftOut, Support } from '../../../contracts/transfer.ts';
import { isSystemTitle, toFields, type Fields } from '../../../domain/fields.ts';
import { isCode } from '../../../domain/is-code.ts';
import { formatTitleList, parseTitleList } from '../../../domain/title-list.ts';
import { watchReads } from '../../../tiddlywiki/patches/watch-reads.ts';
import { ownNotes } from '../export/export-wiki.ts';
import type { NoteRenderer } from '../render/note-renderer.ts';
import type { ThrowawayWiki } from '../throwaway-wiki.ts';
import { holdsKey } from './find-secrets.ts';
import { trimPlugin } from './trim-plugin.ts';
import { definitionsIn, markupIn, usedAmong } from './used-definitions.ts';

/** The user's way to add a note to the interactive copy without giving it a page. */
const CHOSEN_TAG = '$:/tags/Interactive';
const LOOKS =
  /^\$:\/(SiteTitle|SiteSubtitle|palette|theme|language|layout|view|favicon\.ico|vocabularies\/.*|config\/DefaultVocabulary)$/;
const THEME_SETTING = /^\$:\/themes\/.*\/(options|metrics|settings)\/[^/]+$/;
/** A setting whose title ends in that of a button or a plugin. */
const SWITCH_OF = /^\$:\/config\/(?:\w+\/Visibility|Plugins\/Disabled)\/(.+)$/;
/** A value that can say nothing about its writer. */
const SWITCH_VALUE = /^\s*(yes|no|true|false|show|hide|enable|disable|on|off|\d{1,4}(px|r?em|%)?)\s*$/;
const SERVER_MODULES = ['command', 'route', 'authenticator', 'syncadaptor'];
const WORKING_FIELDS = ['title', 'text', 'type', 'module-type', 'library', 'name', 'color-scheme', '_canonical_uri'];

const hasTag = (note: Fields, tag: RegExp): boolean => parseTitleList(note.tags).some((each) => tag.test(each));
const ROLES = {
  style: /^\$:\/tags\/Stylesheet/,
  macros: /^\$:\/tags\/(Macro|Global)(\/View(\/Body)?)?$/,
  formulas: /^\$:\/tags\/KaTeX\//,
  template: /^\$:\/tags\/ViewTemplate(\/\w+)?$/,
  cascade: /^\$:\/tags\/(ViewTemplate\w+|Tiddler(Colour|Icon)|StoryTiddlerTemplate)Filter$/,
};

/** Without its dates, its author, other fields, and the tags that would give it a second place such as the sidebar. */
function workingPart(note: Fields): Fields {
  const hasRole = (tag: string): boolean =>
    Object.values(ROLES).some((role) => role.test(tag)) || isCode({ title: '', tags: tag });
  const isNeeded = ([name, value = '']: [string, string | undefined]): boolean =>
    WORKING_FIELDS.includes(name) || (/^list-(before|after)$/.test(name) && (value === '' || isSystemTitle(value)));
  const tags = formatTitleList(parseTitleList(note.tags).filter(hasRole));
  const isProse = !isCode(note) && (hasTag(note, ROLES.style) || hasTag(note, ROLES.template));
  const comments = hasTag(note, ROLES.style) ? /<!--[^]*?-->|\/\*(?!!)[^]*?\*\//g : /<!--[^]*?-->/g;
  const text = isProse ? note.text?.replace(comments, '') : note.text;
  return toFields([...Object.entries(note).filter(isNeeded), ['tags', tags || undefined], ['text', text]]);
}

function settledReason(note: Fields, { $tw: { wiki } }: ThrowawayWiki): Support['reason'] | undefined {
  const { title, text = '' } = note;
  if (isCode(note)) return SERVER_MODULES.includes(note['module-type'] ?? '') ? undefined : 'code';
  if (hasTag(note, ROLES.style)) return 'style';
  if (hasTag(note, ROLES.formulas)) return 'macros';
  const subject = SWITCH_OF.exec(title)?.[1];
  const isKnown =
    subject === undefined
      ? wiki.isShadowTiddler(title)
      : isSystemTitle(subject) && wiki.getTiddler(subject) !== undefined;
  const isLooks =
    LOOKS.test(title) || title === wiki.getTiddlerText('$:/palette') || (THEME_SETTING.test(title) && isKnown);
  return isLooks || (isSystemTitle(title) && isKnown && SWITCH_VALUE.test(text)) ? 'setting' : undefined;
}

/** Gives the titles that a template or a stylesheet reads, or undefined if it shows nothing for any selected note. */
function tryOut({ $tw }: ThrowawayWiki, renderer: NoteRenderer): (note: Fields, on: string[]) => string[] | undefined {
  let reads: string[] = [];
  watchReads($tw, (title, field) => void (field === 'text' && reads.push(title)));
  const resultOf = (note: Fields, title: string): string => {
    if (!hasTag(note, ROLES.cascade)) return renderer.plain(title, `<$transclude $tiddler="""${note.title}"""/>`);
    const widget = $tw.rootWidget.makeFakeWidgetWithVariables({ currentTiddler: title });
    const [result = ''] = $tw.wiki.filterTiddlers(note.text ?? '', widget, $tw.wiki.makeTiddlerIterator([title]));
    if (result !== '') renderer.plain(title, `<$transclude $tiddler="""${result}"""/>`);
    return result;
  };
  return (note, on) => {
    const shown = on.flatMap((title) => {
      reads = [];
      return resultOf(note, title) === '' ? [] : [reads];
    });
    return shown.length === 0 ? undefined : [...new Set(shown.flat())];
  };
}

export interface Supporting {
  notes: Fields[];
  taken: Support[];
  /** What shapes the wiki here, and will not shape the copy. */
  leftOut: LeftOut[];
}

/** `onShow` holds the selected notes, and of the transcluded ones what is shown. */
export function chooseSupporting(
  wiki: ThrowawayWiki,
  renderer: NoteRenderer,
  selected: string[],
  onShow: Map<string, Fields>,
): Supporting {
  const { $tw } = wiki;
  const isSelected = new Set(selected);
  const candidates = ownNotes(wiki).filter(({ title }) => !isSelected.has(title) && title !== '$:/DefaultTiddlers');
  const { plugins = [], loose = [] } = Object.groupBy(candidates, (note) =>
    'plugin-type' in note ? 'plugins' : 'loose',
  );
  const taken = new Map<string, { note: Fields; reason: Support['reason'] }>();
  const leftOut = new Map<string, LeftOut>();
  const take = (note: Fields, reason: Support['reason']): void => {
    const { title } = note;
    if (reason !== 'chosen' && holdsKey(note)) leftOut.set(title, { title, reason: 'secret' });
    else if (!taken.has(title)) taken.set(title, { note, reason });
  };

  const readsOf = tryOut(wiki, renderer);
  const read = new Set<string>();
  for (const note of loose) {
    const isTemplate = hasTag(note, ROLES.template) || hasTag(note, ROLES.cascade);
    const reads = isTemplate
      ? readsOf(note, selected)
      : hasTag(note, ROLES.style)
        ? readsOf(note, [note.title])
        : undefined;
    for (const title of reads ?? []) read.add(title);
    const reason = settledReason(note, wiki) ?? (reads && 'template');
    if (parseTitleList(note.tags).includes(CHOSEN_TAG)) take(note, 'chosen');
    else if (reason) take(workingPart(note), reason);
  }
  // An ordinary note is content even where a template shows it.
  const isPart = ({ title, type }: Fields): boolean =>
    isSystemTitle(title) || /^(font\/|application\/(x-)?font)/.test(type ?? '');
  for (const note of loose)
    if (read.has(note.title) && isPart(note) && !hasTag(note, ROLES.macros)) take(workingPart(note), 'template');

  const sources = (): string =>
    [...onShow.values(), ...taken.values().map(({ note }) => note)]
      .filter((note) => !wiki.open.parser.isBinaryType(note.type) && !('plugin-type' in note))
      .flatMap((note) => Object.values(note).map((value = '') => markupIn(value)))
      .join('\n');
  const macroNotes = loose.filter((note) => hasTag(note, ROLES.macros) && !taken.has(note.title));
  const defined = macroNotes.map((note) => ({ note, definitions: definitionsIn($tw, note) }));
  const used = usedAmong(
    defined.flatMap(({ definitions }) => definitions),
    sources(),
  );
  for (const { note, definitions } of defined) {
    const text = definitions.flatMap((each) => (used.has(each) ? each.source : [])).join('\n');
    if (text !== '') take({ ...workingPart(note), text: onShow.get(note.title)?.text ?? `${text}\n` }, 'macros');
  }

  const wikitext = sources();
  for (const plugin of plugins) {
    const trimmed = trimPlugin($tw, plugin, {
      onShow,
      wikitext,
      isChosen: parseTitleList(plugin.tags).includes(CHOSEN_TAG),
    });
    if (trimmed.plugin) taken.set(plugin.title, { note: trimmed.plugin, reason: 'plugin' });
    for (const each of trimmed.leftOut) leftOut.set(each.title, each);
  }
  for (const note of candidates) {
    const { title } = note;
    const shapes =
      'plugin-type' in note || isCode(note) || hasTag(note, /^\$:\/tags\//) || $tw.wiki.isShadowTiddler(title);
    if (shapes && !taken.has(title) && !leftOut.has(title) && !onShow.has(title))
      leftOut.set(title, { title, reason: 'unneeded' });
  }
  return {
    notes: [...taken.values()].map(({ note }) => note),
    taken: [...taken].map(([title, { reason }]) => ({ title, reason })),
    leftOut: [...leftOut.values()],
  };
}
