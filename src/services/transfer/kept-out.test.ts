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
