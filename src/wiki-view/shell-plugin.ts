import type { ViewSettings } from '../contracts/view.ts';
import type { Scheme } from '../domain/colours.ts';
import type { Fields } from '../domain/fields.ts';
import { makePlugin } from '../tiddlywiki/make-plugin.ts';
import { FEATURES } from './features.ts';
import { FIND_STYLES } from './find-in-page.ts';
import { SIGN_STYLES } from './list-signs.ts';
import { appPalette, BASE_PALETTES } from './palette.ts';
import { RUN_COMMAND, STRINGS } from './view-feature.ts';

const CONFLICT_BANNER = `\\whitespace trim
\\procedure banner(string)
<div class="rockpool-conflict" role="note">
<span><$text text={{{ [[${STRINGS}]get<string>] }}}/></span>
<$button message="${RUN_COMMAND}" param="conflicts"><$text text={{${STRINGS}!!compare}}/></$button>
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
.tc-editor-toolbar button:not(:hover, .tc-selected) { background-color: <<colour pre-background>>; }
.rockpool-conflict button {
  flex: none; padding: 0.2em 0.8em; border: 1px solid <<colour muted-foreground>>; border-radius: 6px;
  background: none; color: <<colour foreground>>; cursor: pointer;
}
${FIND_STYLES}
${SIGN_STYLES}`;

/** In a narrow page, the sidebar's button would lie on the first note's. */
const SMALL_STYLES = '.tc-page-container { padding-top: 30px; }';

const COPY_LINK_BUTTON = `\\whitespace trim
<$button message="tm-permalink" tooltip={{${STRINGS}!!copyLink}} aria-label={{${STRINGS}!!copyLink}} class=<<tv-config-toolbar-class>>>
<%if [<tv-config-toolbar-icons>match[yes]] %>{{$:/core/images/link}}<%endif%>
<%if [<tv-config-toolbar-text>match[yes]] %><span class="tc-btn-text"><$text text={{${STRINGS}!!copyLink}}/></span><%endif%>
</$button>`;

const hidden = (toolbar: 'PageControlButtons' | 'ViewToolbarButtons', buttons: string[]): Fields[] =>
  buttons.map((name) => ({ title: `$:/config/${toolbar}/Visibility/$:/core/ui/Buttons/${name}`, text: 'hide' }));

const READ_ONLY = [
  ...hidden('PageControlButtons', ['new-tiddler', 'new-journal', 'new-image', 'import']),
  ...hidden('ViewToolbarButtons', ['edit', 'delete', 'clone', 'new-here', 'new-journal-here']),
];

export function schemeOf({ theme }: ViewSettings): Scheme {
  return theme === 'system' ? (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light') : theme;
}

/** A JSON object of strings. */
const FLAT_OBJECT = /^\{(?:"(?:[^"\\]|\\.)*"|[:,])*\}/;

/** The text of the two palettes of the core that the app's are made from. */
export function basePalettes(packs: Fields[]): Record<Scheme, string> {
  const core = packs.find(({ title }) => title === '$:/core')?.text ?? '';
  // Parsing megabytes for two notes would delay the start. Only a key has its quotes bare and a colon after it.
  const textOf = (title: string): string => {
    const key = `${JSON.stringify(title)}:`;
    const [fields = '{}'] = FLAT_OBJECT.exec(core.slice(core.indexOf(key) + key.length)) ?? [];
    return (JSON.parse(fields) as Fields).text ?? '';
  };
  return { light: textOf(BASE_PALETTES.light), dark: textOf(BASE_PALETTES.dark) };
}

/**
 * What Rockpool adds to a view, as shadow tiddlers that the wiki's own override: a wiki that has chosen a palette
 * keeps it. Being under `$:/temp/`, the plugin is never saved or exported.
 */
export function shellPlugin(settings: ViewSettings, palettes: Record<Scheme, string>): Fields {
  const scheme = schemeOf(settings);
  const palette = appPalette(scheme, palettes[scheme]);
  const tiddlers: Fields[] = [
    palette,
    { title: '$:/palette', text: palette.title },
    { title: STRINGS, ...settings.strings },
    ...FEATURES.flatMap((feature) => feature.shadows?.(settings) ?? []),
    ...hidden('PageControlButtons', ['save-wiki']),
    ...(settings.workspace.readOnly ? READ_ONLY : []),
    { title: '$:/config/Navigation/Permalinkview/CopyToClipboard', text: 'no' },
    {
      title: '$:/core/ui/Buttons/permalink',
      tags: '$:/tags/ViewToolbar',
      caption: `{{$:/core/images/link}} <$text text={{${STRINGS}!!copyLink}}/>`,
      description: `<$text text={{${STRINGS}!!copyLink}}/>`,
      text: COPY_LINK_BUTTON,
    },
    { title: '$:/rockpool/styles', tags: '$:/tags/Stylesheet', text: STYLES + (settings.isSmall ? SMALL_STYLES : '') },
    {
      title: '$:/rockpool/conflict-banner',
      tags: '$:/tags/ViewTemplate',
      'list-before': '$:/core/ui/ViewTemplate/body',
      text: CONFLICT_BANNER,
    },
  ];
  const own = { title: '$:/temp/rockpool/plugin', name: 'Rockpool', description: 'Rockpool', 'plugin-priority': '1' };
  return makePlugin(own, tiddlers);
}
