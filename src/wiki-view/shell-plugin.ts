import type { ViewAppearance } from '../contracts/view.ts';
import type { Scheme } from '../domain/colours.ts';
import type { Fields } from '../domain/fields.ts';
import { appPalette, BASE_PALETTES } from './palette.ts';

export const SHOW_CONFLICTS = 'tm-rockpool-show-conflicts';
const STRINGS = '$:/rockpool/strings';

const CONFLICT_BANNER = `\\whitespace trim
\\procedure banner(string)
<div class="rockpool-conflict" role="note">
<span><$text text={{{ [[${STRINGS}]get<string>] }}}/></span>
<$button message="${SHOW_CONFLICTS}"><$text text={{${STRINGS}!!compare}}/></$button>
</div>
\\end
<%if [<currentTiddler>has[conflict-of]] %><<banner conflictCopy>>
<%elseif [all[tiddlers]field:conflict-of<currentTiddler>!is[draft]] %><<banner conflict>>
<%endif%>`;

const STYLES = `\\rules only filteredtranscludeinline transcludeinline macrodef macrocallinline
.rockpool-conflict {
  display: flex; gap: 1em; align-items: center; justify-content: space-between;
  margin: 0.75em 0; padding: 0.5em 0.9em; border-left: 3px solid #d08700; border-radius: 4px;
  background: <<colour pre-background>>;
}
.rockpool-conflict button { flex: none; cursor: pointer; }`;

export function schemeOf({ theme }: ViewAppearance): Scheme {
  return theme === 'system' ? (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light') : theme;
}

/** The text of the two palettes of the core that the app's are made from. */
export function basePalettes(packs: Fields[]): Record<Scheme, string> {
  const core = packs.find(({ title }) => title === '$:/core')?.text ?? '';
  const { tiddlers } = JSON.parse(core) as { tiddlers: Record<string, Fields | undefined> };
  return { light: tiddlers[BASE_PALETTES.light]?.text ?? '', dark: tiddlers[BASE_PALETTES.dark]?.text ?? '' };
}

/**
 * What Rockpool adds to a view, as shadow tiddlers that the wiki's own override: a wiki that has chosen a palette
 * keeps it. Being under `$:/temp/`, the plugin is never saved or exported.
 */
export function shellPlugin(appearance: ViewAppearance, palettes: Record<Scheme, string>): Fields {
  const scheme = schemeOf(appearance);
  const palette = appPalette(scheme, palettes[scheme]);
  const tiddlers: Fields[] = [
    palette,
    { title: '$:/palette', text: palette.title },
    { title: STRINGS, ...appearance.strings },
    { title: '$:/config/PageControlButtons/Visibility/$:/core/ui/Buttons/save-wiki', text: 'hide' },
    { title: '$:/rockpool/styles', tags: '$:/tags/Stylesheet', text: STYLES },
    {
      title: '$:/rockpool/conflict-banner',
      tags: '$:/tags/ViewTemplate',
      'list-before': '$:/core/ui/ViewTemplate/body',
      text: CONFLICT_BANNER,
    },
  ];
  return {
    title: '$:/temp/rockpool/plugin',
    name: 'Rockpool',
    description: 'Rockpool',
    type: 'application/json',
    'plugin-type': 'plugin',
    'plugin-priority': '1',
    text: JSON.stringify({ tiddlers: Object.fromEntries(tiddlers.map((tiddler) => [tiddler.title, tiddler])) }),
  };
}
