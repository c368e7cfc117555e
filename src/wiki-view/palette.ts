import { COLOURS, type Scheme } from '../domain/colours.ts';
import type { Fields } from '../domain/fields.ts';

export const BASE_PALETTES = { light: '$:/palettes/Vanilla', dark: '$:/palettes/CupertinoDark' };

/** The entries of a TiddlyWiki palette that each of the app's colours fills. */
const ENTRIES = {
  page: 'page-background sidebar-tab-background-selected tiddler-editor-background tiddler-editor-fields-odd',
  paper: 'background tiddler-background tab-background-selected dropdown-tab-background-selected',
  raised: `pre-background code-background tab-background sidebar-tab-background table-header-background
    tiddler-info-background tiddler-info-tab-background tiddler-editor-fields-even dropdown-tab-background
    message-background modal-footer-background menubar-background`,
  line: `tiddler-border pre-border code-border tab-border tab-border-selected tab-divider sidebar-tab-border
    sidebar-tab-border-selected sidebar-tab-divider table-border tiddler-editor-border tiddler-info-border
    message-border dropdown-border blockquote-bar`,
  text: `foreground menubar-foreground code-foreground tiddler-title-foreground site-title-foreground tab-foreground-selected
    sidebar-tab-foreground-selected sidebar-controls-foreground-hover tiddler-controls-foreground-hover
    tiddler-controls-foreground-selected sidebar-muted-foreground-hover sidebar-tiddler-link-foreground-hover`,
  muted: `muted-foreground tab-foreground sidebar-tab-foreground sidebar-foreground sidebar-muted-foreground
    sidebar-controls-foreground sidebar-tiddler-link-foreground tiddler-controls-foreground
    tiddler-subtitle-foreground message-foreground`,
  accent: 'primary external-link-foreground external-link-foreground-visited',
};

/** One of TiddlyWiki's own palettes, recoloured to match the app. It is not offered in the control panel. */
export function appPalette(scheme: Scheme, baseText: string): Fields {
  const lines = Object.entries(ENTRIES).flatMap(([colour, names]) =>
    names.split(/\s+/).map((name) => `${name}: ${COLOURS[scheme][colour as keyof typeof ENTRIES]}`),
  );
  return {
    title: `$:/rockpool/palettes/${scheme}`,
    name: 'Rockpool',
    type: 'application/x-tiddler-dictionary',
    'color-scheme': scheme,
    text: [baseText, ...lines, 'sidebar-foreground-shadow: transparent'].join('\n'),
  };
}
