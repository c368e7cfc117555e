// What a user does in a wiki. Each action starts from the same state, so that one that hangs does not affect the next.
import type { Fields } from './use-probe.ts';

export interface Action {
  name: string;
  /** Notes and settings that it needs, and the note that it has in the story below Home. */
  notes?: Fields[];
  story?: string;
  /** What is clicked beforehand, and what is then put into the draft. Neither is measured. */
  before?: string[];
  draft?: Fields;
  /** The selector of what the pointer clicks. If there is something to type, only the typing is measured. */
  click: string;
  type?: string;
  /** A selector that matches once the result shows. */
  result: string;
}

const NOTE = 'Benchmark note';
const CONTENTS = 'Benchmark contents';
/** About one note in 300 has it. */
const CONTENTS_TAG = 'topic100';
const SIDEBAR = '$:/core/ui/SideBar/';
const MORE = '$:/core/ui/MoreSideBar/';

/** The tabs that the core has. Those likeliest to hang come last. */
const SIDEBAR_TABS = ['Open', 'Recent', 'Tools', 'More'];
const MORE_TABS = [
  'Recent',
  'Tags',
  'Drafts',
  'System',
  'Shadows',
  'Explorer',
  'Plugins',
  'Types',
  'Missing',
  'Orphans',
  'All',
];

/** What any action may have left behind. */
export const LEFT_BEHIND =
  '[has[draft.of]] [prefix[Benchmark ]] [prefix[$:/state/tab]] [prefix[$:/state/popup]] [prefix[$:/temp/search]]';

const setting = (name: string, text: string): Fields => ({ title: `$:/config/${name}`, text });
const sidebarOn = (tab: string): Fields => setting('DefaultSidebarTab', SIDEBAR + tab);
const frameOf = (title: string): string => `.tc-tiddler-view-frame[data-tiddler-title="${title}"]`;
const button = (name: string): string => `button[class*="Buttons%2F${name}"]`;
const linkTo = (title: string): string => `a[href$="#${encodeURIComponent(title)}"]`;
const tab = (title: string): Pick<Action, 'click' | 'result'> => ({
  click: `button[data-tab-title="${title}"]`,
  result: `button.tc-tab-selected[data-tab-title="${title}"]`,
});

export const startingNotes = ({ story, notes = [] }: Action): Fields[] => [
  { title: NOTE, text: 'Some words', tags: 'topic1', modified: '20200101000000000' },
  { title: '$:/StoryList', list: story ? `Home [[${story}]]` : 'Home' },
  sidebarOn('Open'),
  setting('RelinkOnRename', 'yes'),
  setting('ViewToolbarButtons/Visibility/$:/core/ui/Buttons/info', 'show'),
  ...notes,
];

const EDITOR = '.tc-tiddler-edit-frame';
const editing = { story: NOTE, before: [`${frameOf(NOTE)} ${button('edit')}`] };
const typing = { ...editing, click: `${EDITOR} :is(iframe, .CodeMirror)`, type: ' and more words', result: EDITOR };
const saving = {
  ...editing,
  draft: { text: 'Other words' },
  click: `${EDITOR} ${button('save')}`,
  result: frameOf(NOTE),
};

export const SAVE_WITH_RECENT = 'Save, with Recent open';
export const TYPE_IN_SEARCH = 'Type in the search box';

export const ACTIONS: Action[] = [
  { name: 'Edit', story: NOTE, click: `${frameOf(NOTE)} ${button('edit')}`, result: EDITOR },
  { name: 'Type', ...typing },
  { name: 'Save', ...saving },
  { name: 'Create', click: `.tc-page-controls ${button('new-tiddler')}`, result: EDITOR },
  {
    name: 'Delete',
    ...editing,
    click: `${EDITOR} ${button('delete')}`,
    result: `.tc-sidebar-tab-open:not(:has(a[href*="Benchmark"]))`,
  },
  {
    name: 'Rename, and relink',
    ...saving,
    draft: { 'draft.title': 'Benchmark renamed' },
    result: frameOf('Benchmark renamed'),
  },
  { name: 'Tag picker', ...editing, click: `${EDITOR} .tc-edit-add-tag input`, result: '.tc-block-tags-dropdown a' },
  {
    name: 'Table of contents',
    notes: [
      { title: CONTENTS, text: `<div class="tc-table-of-contents"><<toc-selective-expandable ${CONTENTS_TAG}>></div>` },
      { title: NOTE, text: `[[${CONTENTS}]]` },
    ],
    story: NOTE,
    click: `${frameOf(NOTE)} ${linkTo(CONTENTS)}`,
    result: `${frameOf(CONTENTS)} .tc-toc li`,
  },
  {
    name: 'References',
    notes: [{ title: 'Benchmark source', text: `[[${NOTE}]]` }],
    story: NOTE,
    before: [`${frameOf(NOTE)} ${button('info')}`],
    click: tab('$:/core/ui/TiddlerInfo/References').click,
    result: `.tc-tiddler-info ${linkTo('Benchmark source')}`,
  },
  {
    name: TYPE_IN_SEARCH,
    // Only the last letter rules this one out.
    notes: [{ title: 'Benchmark notch' }],
    click: '.tc-sidebar-search input',
    type: NOTE.toLowerCase(),
    result: `.tc-search-drop-down:has(${linkTo(NOTE)}):not(:has(${linkTo('Benchmark notch')}))`,
  },
  { name: 'Type, with Recent open', ...typing, notes: [sidebarOn('Recent')] },
  { name: SAVE_WITH_RECENT, ...saving, notes: [sidebarOn('Recent')] },
  ...SIDEBAR_TABS.map((name) => ({
    name: `Sidebar: ${name}`,
    notes: [sidebarOn(name === 'Open' ? 'Tools' : 'Open'), setting('DefaultMoreSidebarTab', `${MORE}Tags`)],
    ...tab(SIDEBAR + name),
  })),
  ...MORE_TABS.map((name) => ({
    name: `More: ${name}`,
    notes: [sidebarOn('More'), setting('DefaultMoreSidebarTab', MORE + (name === 'Plugins' ? 'Drafts' : 'Plugins'))],
    ...tab(MORE + name),
  })),
];
