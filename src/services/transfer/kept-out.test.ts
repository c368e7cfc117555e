import { expect, test } from 'vitest';
import { describeReport } from '../../cli/transfer-terminal.ts';
import { writeFiles } from '../../testing/temp-folder.ts';
import { JobFolder } from '../../testing/transfer-jobs.ts';
import { wholeSite } from '../../testing/transfer-site.ts';

const DOCTOR = '---\ntitle: Doctor: results\nprivate: true\n---\nCANARY';
const inTiddlers = (files: Record<string, string | Buffer>): Record<string, string | Buffer> =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [`tiddlers/${name}`, content]));

test('what may be private stays out of a site, and the report says why', async () => {
  const job = new JobFolder().putNotes(
    [{ title: 'All', text: '<$list filter="[!is[system]] -[[All]]"><$transclude/></$list>' }],
    inTiddlers({
      'doctor.md': DOCTOR,
      ...{ 'Health.md': 'CANARY', 'Health.md.meta': 'title: Health\nprivate: yes\ntype: text/markdown' },
      ...{
        'Health (conflicted copy).md': 'CANARY',
        'Health 2.md': 'CANARY anew',
        'Gone (conflicted copy).md': 'CANARY',
      },
      ...{ 'Health 3.md': '---\nprivate: no\n---\nopen', 'Health-insurance.md': 'open' },
      ...{
        'Pay.md': 'CANARY',
        'Pay.md.meta': 'title: Pay',
        'Pay.md (conflicted copy).meta': 'private: yes\ntitle: Pay',
      },
      ...{
        'Cut.md': 'CANARY',
        'Cut.md.meta': 'modified: 20260101000000000\npriv',
        'Nil.md': 'CANARY',
        'Nil.md.meta': '',
      },
      ...{ 'Odd.md': 'CANARY', 'Nul.md': 'CANARY', 'Nul.md.meta': 'title: Nul\n\0\0\0\0', 'Odd.meta': 'private: yes' },
      ...{ 'Bad.md': 'CANARY', 'Bad.md.meta': Buffer.from([0xff, 0, 0xff]), 'Bad (1).md': 'CANARY' },
      ...{ 'one.tid': 'title: Twice\nprivate: yes\n\nCANARY', 'two.tid': 'title: Twice\n\nCANARY' },
      ...{ 'Diary.tid': 'title: Diary\nprivate: yes\n\nCANARY', 'Diary.md': 'CANARY' },
      ...{ 'a/index.md': '---\ndraft: true\n---\nCANARY', 'b/index.md': 'open', 'c/index.md': 'open' },
    }),
  );
  const { report } = await job.publish({ interactive: true });
  expect(report?.titles).toEqual(['All', 'b/index', 'c/index', 'Health 3', 'Health-insurance']);
  expect(wholeSite(job.path('site'))).not.toContain('CANARY');
  const reasons = report?.keptOut.map(({ title, reason, detail }) => `${title} | ${reason} | ${detail}`);
  expect(reasons?.sort()).toEqual([
    'Bad (1) | damaged | Bad.md',
    'Cut.md | damaged | Cut.md.meta',
    'Diary | marked | private: yes',
    'Diary.md | lookalike | Diary',
    'Doctor: results | marked | private: true',
    'Gone (conflicted copy) | conflict | Gone',
    'Health (conflicted copy) | conflict | Health',
    'Health 2 | lookalike | Health',
    'Health | marked | private: yes',
    'Nil.md | damaged | Nil.md.meta',
    'Nul | damaged | Nul.md.meta',
    'Odd | damaged | Odd.meta',
    'Pay (conflicted copy) | conflict | Pay',
    'Pay | privateCopy | Pay (conflicted copy)',
    'Twice | marked | private: yes (one.tid)',
    'a/index | marked | draft: true',
  ]);
  expect(report && describeReport(report)).toContain('Doctor: results: Marked as private by “private: true”');
});

test('an imported vault keeps its marks, its conflicts and its dates', async () => {
  const job = new JobFolder();
  writeFiles(job.path('vault'), {
    'doctor.md': DOCTOR,
    ...{ 'doctor (conflicted copy).md': 'CANARY', 'doctor 2.md': 'CANARY anew' },
    'twice.md': '---\nprivate: true\nprivate: false\n---\nCANARY',
    'table.md': '+++\n[extra]\nprivate = true\n+++\nCANARY',
    ...{ 'pair.md': 'CANARY', 'pair.md.meta': 'title: Pair\nprivate: yes' },
    ...{ 'x.md': '---\ntitle: Same\nprivate: yes\n---\nCANARY', 'y.md': '---\ntitle: Same\n---\nCANARY' },
    'open.md': '---\ncreated: 25.01.2026\nmodified: 01/02/2026\n---\nwords',
  });
  const notes = await job.import('vault', undefined, 'wiki');
  expect(notes.open).toMatchObject({ created: '20260125000000000', modified: '01/02/2026' });
  expect(notes['doctor (conflicted copy)']).toMatchObject({ 'conflict-of': 'Doctor: results' });
  expect(job.warnings).toMatchObject([{ code: 'file-date-ambiguous', details: { path: job.path('vault/open.md') } }]);
  expect((await job.publish()).report?.titles).toEqual(['open']);
});

test('a copy of a private note stays out under any name, and a series or a namesake does not', async () => {
  const text = 'I felt bad today and then went to the doctor for tests CANARY';
  const long = `${text}, who said that I should rest for a week and come back on Monday`;
  const alike = ['Copy of Health', 'Health (user@example.com)', 'Health (Users iPhone)', 'Health_1', 'Health（1）'];
  const named = ['Health - Copy', 'Health-冲突副本', 'Kopie von Health', 'Health のコピー', 'HealthCopy'];
  const header = '# Lecture\n\nCourse: Biology 101\nTeacher: Dr Smith\nRoom: 4\n\n';
  const job = new JobFolder().putNotes(
    [
      { title: 'Visit', private: 'yes', text: long },
      { title: 'Pasted', text: `${long} too` },
      { title: 'Post', text: header.repeat(3) },
      { title: 'Draft of Post', 'draft.of': 'Post', text: header.repeat(3) },
    ],
    inTiddlers({
      ...{ 'Health.md': text, 'Health.md.meta': 'title: Health\nprivate: yes\ntype: text/markdown' },
      ...Object.fromEntries(alike.map((name) => [`${name}.md`, `${text} again`])),
      ...Object.fromEntries(named.map((name) => [`${name}.md`, 'CANARY'])),
      ...{ 'Health and copyright.md': 'open', 'Lecture.md': `${header}Cells`, 'Lecture 2.md': `${header}Genes` },
    }),
  );
  const { report } = await job.publish();
  expect(report?.titles).toEqual(['Health and copyright', 'Lecture', 'Lecture 2', 'Post']);
  for (const title of [...alike, ...named])
    expect(report?.keptOut).toContainEqual({ title, reason: 'lookalike', detail: 'Health' });
  expect(report?.keptOut).toContainEqual({ title: 'Pasted', reason: 'lookalike', detail: 'Visit' });
});

test('the interactive copy holds only the entries and lines that are shown', async () => {
  const dictionary = { type: 'application/x-tiddler-dictionary', text: '# CANARY\nok: fine\npin: CANARY\nb: good' };
  const json = {
    type: 'application/json',
    text: '{"ok": "fine", "CANARY": 1, "in": {"a": ["CANARY", "x"], "pin": "CANARY"}}',
  };
  const cases: [use: string, note: object, kept: string][] = [
    ['{{@##ok}}', dictionary, 'ok: fine'],
    ['{{{ [[@]getindex[ok]] }}}', dictionary, 'ok: fine'],
    ['<$view tiddler="@" index="ok"/>', dictionary, 'ok: fine'],
    ['<$list filter="[[@]indexes[]] -pin"/>', dictionary, 'ok: \nb: '],
    [
      '<$list filter="[[@]indexes[]prefix[o]]" variable="k"><$transclude $tiddler="@" $index=<<k>>/></$list>',
      dictionary,
      'ok: fine',
    ],
    ['{{@##ok}} <<now "0ss0XXX">>', dictionary, 'ok: fine'],
    ['{{@##ok}}', json, '{"ok":"fine"}'],
    ['{{{ [{@}jsonget[in],[a],[1]] }}}', json, '{"in":{"a":[null,"x"]}}'],
    ['{{@}}', { ...json, text: '{\n  "a": 1\n}' }, '{\n  "a": 1\n}'],
    ['{{{ [[@]get[text]split[---]last[]] }}}', { text: 'CANARY\n---\nshown' }, '\n---\nshown'],
    ['{{@}}', { text: "''whole''\n\ntext" }, "''whole''\n\ntext"],
  ];
  const job = new JobFolder().putNotes([
    ...cases.flatMap(([use, note], at) => [
      { title: `Page ${at}`, text: use.replaceAll('@', `Data ${at}`) },
      { ...note, title: `Data ${at}` },
    ]),
    { title: 'Page one', text: '{{{ [[Shared]getindex[ok]] }}}\n\n{{{ [{Card!!data}jsonget[ok]] }}}' },
    { title: 'Page two', text: '{{{ [[Shared]getindex[b]] }}}' },
    { ...dictionary, title: 'Shared' },
    { title: 'Card', data: json.text },
  ]);
  await job.publish({ filter: '[prefix[Page]]', interactive: true });
  const stores = job
    .read('site/wiki.html')
    .matchAll(/tiddlywiki-tiddler-store" type="application\/json">(\[[^]*?)<\/script>/g);
  const notes = [...stores].flatMap(([, store = '']) => JSON.parse(store) as { title: string; text?: string }[]);
  const textOf = (title: string): string | undefined => notes.find((note) => note.title === title)?.text;
  expect(cases.map((_case, at) => textOf(`Data ${at}`))).toEqual(cases.map(([, , kept]) => kept));
  expect(notes).toContainEqual({ title: 'Card', data: '{"ok":"fine"}' });
  expect(textOf('Shared')).toBe('ok: fine\nb: good');
  expect(wholeSite(job.path('site'))).not.toContain('CANARY');
});
