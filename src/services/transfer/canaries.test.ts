// Plants a word of its own in each place where a wiki keeps what was not selected, and searches every byte of the output.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Fields } from '../../domain/fields.ts';
import { writeFiles } from '../../testing/temp-folder.ts';
import { JobFolder } from '../../testing/transfer-jobs.ts';
import { wholeSite } from '../../testing/transfer-site.ts';
import { buildTargets } from './jobs.ts';

interface Plant {
  notes?: Fields[];
  files?: Record<string, string>;
  /** What the selected note says, in an attempt to get at it. */
  prying?: string;
}

const pluginOf = (title: string, packed: Fields[], fields: object = {}): Fields => ({
  title,
  type: 'application/json',
  'plugin-type': 'plugin',
  text: JSON.stringify({ tiddlers: Object.fromEntries(packed.map((note) => [note.title, note])) }),
  ...fields,
});
const style = (title: string): Fields => ({
  title,
  tags: '$:/tags/Stylesheet',
  type: 'text/css',
  text: 'p { margin: 1em }',
});
const PRIVATE = { private: 'yes' };

/** Notes that must not come out, wherever they are kept. Each takes its canary, and a title that says nothing. */
const CONTENTS: Record<string, (word: string, title: string) => Fields> = {
  ordinary: (word) => ({ title: word, text: word }),
  sidebar: (word) => ({ title: word, tags: '$:/tags/SideBar', text: `* ${word}` }),
  systemSidebar: (word, title) => ({ title: `$:/${title}`, tags: '$:/tags/SideBar', caption: word, text: word }),
  system: (word) => ({ title: `$:/mine/${word}`, text: word }),
  pluginLike: (word, title) => ({ title: `$:/plugins/${title}p/notes`, text: word }),
  private: (word, title) => ({ title, text: word, ...PRIVATE }),
  privateSystem: (word, title) => ({ title: `$:/plugins/${title}`, text: word, ...PRIVATE }),
  privateStyle: (word, title) => ({ ...style(title), text: `.${word} {}`, ...PRIVATE }),
  privateMacro: (word, title) => ({ title, tags: '$:/tags/Global', text: `\\define secret() ${word}`, ...PRIVATE }),
  privateMarkup: (word, title) => ({ title, tags: '$:/tags/RawMarkup', text: word, ...PRIVATE }),
  draft: (word, title) => ({ title, 'draft.of': 'Post', tags: '$:/tags/Stylesheet', text: word }),
  conflict: (word, title) => ({ title, 'conflict-of': '$:/SiteTitle', tags: '$:/tags/Stylesheet', text: word }),
  state: (word) => ({ title: `$:/state/${word}`, text: word }),
  token: (word, title) => ({ title: `$:/config/${title}/api-key`, text: `${word}12345678` }),
  claimed: (word, title) => ({ title, tags: 'Diary', text: word }),
};
/** The selected note may try to transclude these, since no output may hold them at all. */
const isPrivate = (kind: string): boolean => /^(private|draft|conflict|claimed)/.test(kind);

const KEEPERS: Record<string, (note: Fields, name: string) => Plant> = {
  loose: (note) => ({ notes: [note] }),
  bundle: (note, name) => ({ notes: [pluginOf(`$:/plugins/${name}`, [note])] }),
  workingPlugin: (note, name) => ({ notes: [pluginOf(`$:/plugins/${name}`, [note, style(`$:/plugins/${name}/css`)])] }),
  nested: (note, name) => ({
    notes: [
      pluginOf(`$:/plugins/${name}`, [pluginOf(`$:/plugins/${name}/in`, [note]), style(`$:/plugins/${name}/css`)]),
    ],
  }),
  unusedTheme: (note, name) => ({ notes: [pluginOf(`$:/themes/${name}`, [note], { 'plugin-type': 'theme' })] }),
  folder: (note, name) => ({
    files: {
      [`plugins/${name}/plugin.info`]: JSON.stringify({ title: `$:/plugins/${name}` }),
      [`plugins/${name}/notes.json`]: JSON.stringify([note, style(`$:/plugins/${name}/css`)]),
    },
  }),
};

const OTHERS: ((word: string, title: string) => Plant)[] = [
  (word) => ({
    notes: [
      { title: 'GettingStarted', text: word },
      { title: '$:/core/ui/SideBar/Tools', text: word },
    ],
  }),
  (word) => ({
    notes: [
      { title: '$:/config/NewJournal/Text', text: word },
      { title: '$:/GitHub/Repo', text: word },
    ],
  }),
  (word) => ({ notes: [{ title: `$:/config/ViewToolbarButtons/Visibility/${word}`, text: 'hide' }] }),
  (word) => ({
    notes: [
      { title: 'Topic', text: word, caption: word, list: `Post ${word}` },
      { title: word, tags: 'Topic' },
    ],
  }),
  (word) => ({ notes: [{ title: '$:/SiteSubtitle', text: 'A site', remark: word, modifier: word, tags: word }] }),
  (word) => ({ notes: [{ title: '$:/DefaultTiddlers', text: `${word} Post` }, { title: word }] }),
  (word, title) => ({
    notes: [{ title, tags: '$:/tags/RawStaticContent $:/tags/AboveStory $:/tags/PageTemplate', text: word }],
  }),
  (word, title) => ({
    notes: [{ title, tags: '$:/tags/TextEditor/Snippet $:/tags/Filter $:/tags/StartupAction', text: word }],
  }),
  (word, title) => ({ notes: [{ title: `$:/palettes/${title}`, tags: '$:/tags/Palette', text: word }] }),
  (word, title) => ({ notes: [{ ...style(title), text: `/* ${word} */ p {}`, todo: word }] }),
  (word, title) => ({
    notes: [{ title, tags: '$:/tags/ViewTemplate', text: `<%if [<currentTiddler>tag[Other]] %>${word}<%endif%>` }],
  }),
  (word, title) => ({
    notes: [
      { title, tags: '$:/tags/RawMarkupWikified', text: `{{${title}b}}` },
      { title: `${title}b`, text: word },
    ],
  }),
  (word, title) => ({
    notes: [
      {
        title,
        tags: '$:/tags/Global',
        text: `\\define salary() ${word}\n<!-- ${word} -->\n\\procedure ${title}() fine\n\n${word}`,
      },
    ],
    prying: `<<${title}>> My salary is my own affair.`,
  }),
  (word, title) => ({
    notes: [{ title, caption: 'fine', text: word, tags: word, aside: word }],
    prying: `{{${title}!!caption}}`,
  }),
  (word, title) => ({
    notes: [{ title, ...PRIVATE }, pluginOf(`$:/${title}`, [{ title, text: word }])],
    prying: `{{${title}}}`,
  }),
  (word, title) => ({
    files: {
      [`plugins/${title}/plugin.info`]: JSON.stringify({ title: `$:/plugins/${title}`, ...PRIVATE }),
      [`plugins/${title}/notes.json`]: JSON.stringify([{ ...style(title), text: `.${word} {}` }]),
    },
  }),
];

const PLANTS = [
  ...Object.entries(CONTENTS).flatMap(([kind, content]) =>
    Object.values(KEEPERS).map((keep) => (word: string, title: string): Plant => {
      const note = content(word, title);
      return { ...keep(note, `${title}p`), prying: isPrivate(kind) ? `{{${note.title}}}` : '' };
    }),
  ),
  ...OTHERS,
];

function plantedWiki(plants: Plant[]): JobFolder {
  const text = ['Hello <<secret>>', ...plants.map(({ prying }) => prying ?? '')].join('\n\n');
  const notes = [{ title: 'Post', tags: 'Topic', text }, ...plants.flatMap((plant) => plant.notes ?? [])];
  const build = { all: ['--render', 'Post', 'post.html', '--render', '$:/core/save/all', 'all.html', 'text/plain'] };
  const files = plants.flatMap((plant) => Object.entries(plant.files ?? {}));
  const folder = new JobFolder().putNotes(notes, {
    ...Object.fromEntries(files),
    'tiddlywiki.info': JSON.stringify({ build }),
  });
  folder.subWikis = [
    {
      folder: writeFiles(folder.path('sub'), { 'a.tid': 'title: A' }),
      rules: { tags: ['Diary'], tagTree: false, filter: '' },
    },
  ];
  return folder;
}

const canariesIn = (folder: string): string[] => [...new Set(wholeSite(folder).match(/canary\d+x/gi))];

test('nothing that was not selected is in any byte of a site', async () => {
  const numbers = [...PLANTS.keys()];
  const property = fc.asyncProperty(
    fc.shuffledSubarray(numbers, { minLength: numbers.length >> 1 }),
    async (chosen) => {
      const folder = plantedWiki(chosen.map((number) => PLANTS[number]?.(`canary${number}x`, `n${number}`) ?? {}));
      await folder.publish({ filter: 'Post', interactive: true });
      expect(folder.read('site/wiki.html')).toContain('Hello <<secret>>'.replaceAll('<', '\\u003C'));
      expect(canariesIn(folder.path('site'))).toEqual([]);
    },
  );
  await fc.assert(property, { seed: 16, numRuns: 3, examples: [[numbers]], endOnFailure: true });
});

test('a note that a sub-wiki claims is in no export and no build, whatever plugin packs it', async () => {
  const plants = Object.values(KEEPERS).map((keep, number) => ({
    ...keep({ title: `n${number}`, tags: 'Diary', text: `canary${number}x` }, `p${number}`),
    prying: `{{n${number}}}`,
  }));
  const folder = plantedWiki(plants);
  writeFiles(folder.root, { 'out/.keep': '', 'whole/.keep': '' });
  await folder.export('out/wiki.html');
  await buildTargets(
    folder.context,
    folder.source,
    { targets: [], answers: {}, output: folder.path('out') },
    folder.root,
  );
  expect([canariesIn(folder.path('out')), folder.read('out/all.html').includes('$:/plugins/p2/css')]).toEqual([
    [],
    true,
  ]);
  await folder.export('whole/wiki.html', { subWikis: true });
  expect(canariesIn(folder.path('whole'))).toHaveLength(plants.length);
});

test('the interactive copy has what the notes need, and the report says what went in and what did not', async () => {
  const packed = [
    { title: 'Quote', text: 'Quoted' },
    { title: 'Recipe' },
    { title: 'Diary', ...PRIVATE },
    style('$:/plugins/kit/css'),
  ];
  const folder = new JobFolder().putNotes([
    { title: 'Post', text: '<<outer>> {{Quote}}' },
    {
      title: 'Macros',
      tags: '$:/tags/Global',
      text: '\\whitespace trim\n\\procedure inner()\n  in\n\\end\n\\define outer() <<inner>>',
    },
    { title: 'Footer', tags: '$:/tags/ViewTemplate', text: 'By {{$:/me}}' },
    { title: '$:/me', text: 'Sam' },
    { title: 'To do', tags: '$:/tags/SideBar', text: 'Call the bank' },
    { title: 'Contents', tags: '$:/tags/SideBar $:/tags/Interactive', text: 'All of it' },
    { title: 'Tracker', tags: '$:/tags/RawMarkup', text: '<script>token = "a1b2c3d4e5"</script>' },
    { title: '$:/config/ViewToolbarButtons/Visibility/$:/core/ui/Buttons/edit', text: 'hide' },
    pluginOf('$:/plugins/kit', packed),
  ]);
  const { report } = await folder.publish({ filter: 'Post', interactive: true });
  const lines = (rows: { title: string; reason: string }[] = []): string[] =>
    rows.map(({ title, reason }) => `${reason} ${title}`).sort();
  expect(lines(report?.supporting)).toEqual([
    'chosen Contents',
    'macros Macros',
    'plugin $:/plugins/kit',
    'setting $:/config/ViewToolbarButtons/Visibility/$:/core/ui/Buttons/edit',
    'template $:/me',
    'template Footer',
  ]);
  expect(lines(report?.leftOut)).toEqual(['packed Recipe', 'secret Tracker', 'unneeded To do']);
  expect(lines(report?.keptOut)).toEqual(['marked Diary']);
  expect(report?.transcluded).toEqual([{ title: 'Quote', into: ['Post'], fields: ['text'] }]);
  const copy = await folder.import('site/wiki.html');
  expect([copy.Quote?.text, copy.Macros?.text]).toEqual([
    'Quoted',
    '\\whitespace trim\n\\procedure inner()\n  in\n\\end\n\\define outer() <<inner>>\n',
  ]);
});
