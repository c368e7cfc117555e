import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runCommand, startCommand } from '../testing/command.ts';
import { filesUnder, fingerprintOf, putFile, putWiki } from '../testing/files.ts';
import { JobFolder } from '../testing/transfer-jobs.ts';

const call = (folder, args) => [...args, '--data-dir', folder.context.places.data];
const run = (folder, args, input?) => runCommand(call(folder, args), { cwd: folder.root, input });

test('a password is read from standard input, without its line end', async () => {
  const folder = new JobFolder().putNotes([{ title: 'Note', text: "''Bold''" }]);
  const exported = await run(folder, ['export', 'wiki', 'a.html', '--compress', '--password-stdin'], 'two words\r\n');
  expect(exported).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining('Exported 1 note') });
  const wrong = await run(folder, ['import', 'a.html', 'copy', '--password-stdin'], 'two');
  expect(wrong).toMatchObject({ status: 1, stdout: '', stderr: expect.stringMatching(/password .* is wrong/) });
  expect((await run(folder, ['export', 'wiki', 'b.html', '--password-stdin'], '\n')).stderr).toContain('is empty');
  expect((await run(folder, ['import', 'a.html', 'copy', '--password-stdin'], 'two words')).status).toBe(0);
  expect((await run(folder, ['render', 'copy', 'Note', '--format', 'markdown'])).stdout).toBe('**Bold**\n');
});

test('publish reports before it writes, and a dry run only reports', async () => {
  const folder = new JobFolder().putNotes([
    { title: 'Post', text: '{{Aside}}' },
    { title: 'Aside', text: '`/home/sam/a`' },
  ]);
  const report = 'Aside: text (in Post)\nCheck these (1):\n  Post: looks like a local path: /home/sam/a';
  expect((await run(folder, ['publish', 'wiki', 'site', '--filter', 'Post', '--dry-run'])).stdout).toContain(report);
  expect((await run(folder, ['publish', 'wiki', 'site'])).status).toBe(2);
  expect(existsSync(folder.path('site'))).toBe(false);
  const { status, stdout, stderr } = await run(folder, ['publish', 'wiki', 'site', '--filter', 'Post']);
  expect([status, stdout, stderr]).toEqual([
    0,
    expect.stringMatching(/^Published 1 note /),
    expect.stringContaining(report),
  ]);
});

test.runIf(process.platform !== 'win32')('Ctrl+C during an import leaves nothing', async () => {
  const folder = new JobFolder();
  putFile(
    folder.path('a.json'),
    JSON.stringify(Array.from({ length: 50_000 }, (_note, index) => ({ title: `n${index}` }))),
  );
  const { child, ended } = startCommand(call(folder, ['import', 'a.json', 'copy']), { cwd: folder.root });
  await expect.poll(() => filesUnder(folder.root).length).toBeGreaterThan(3);
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 1, stderr: expect.stringContaining('cancelled') });
  expect(readdirSync(folder.root)).toEqual(['a.json']);
});

describe('build', () => {
  const render = (name) => ['--render', 'Note', name, 'text/plain'];
  const withTargets = (build, info = {}) =>
    new JobFolder().putNotes(
      [
        { title: 'Note', text: 'before', caption: '--odd' },
        { title: 'After', text: 'after' },
        { title: 'Value', text: '<$text text=<<value>>/>' },
      ],
      {
        'tiddlywiki.info': JSON.stringify({ build, ...info }),
      },
    );

  test('runs merged targets with computed tokens on a throwaway store', async () => {
    const own = [
      ...['--setfield', 'Note', 'text', 'After', 'text/plain'],
      ...render({ type: 'wikify', text: '{{Note}}-<<version>>.txt' }),
      ...[
        '--render',
        'Value',
        'value.txt',
        'text/plain',
        '',
        'value',
        { type: 'filter', text: '[[Note]get[caption]] second' },
      ],
      ...render({ type: 'prompt', prompt: 'Name?', default: 'asked.txt' }),
      ...['--deletetiddlers', 'After', '--build', 'inherited'],
    ];
    const folder = withTargets({ own }, { includeWikis: ['../base'] });
    putWiki(folder.path('base'), {
      'tiddlywiki.info': JSON.stringify({ build: { own: render('lost.txt'), inherited: render('base.txt') } }),
    });
    const before = fingerprintOf(folder.path('wiki/tiddlers'));
    expect(await run(folder, ['build', 'wiki', 'own'])).toMatchObject({ status: 0, stderr: '' });
    expect(filesUnder(folder.path('wiki/output'))).toEqual(['after-5.4.1.txt', 'asked.txt', 'base.txt', 'value.txt']);
    expect(folder.read('wiki/output/value.txt')).toBe('--odd');
    expect(folder.read('wiki/output/base.txt')).toBe('after');
    expect(fingerprintOf(folder.path('wiki/tiddlers'))).toEqual(before);
    expect((await run(folder, ['build', 'wiki', '--list'])).stdout).toBe('own\ninherited\n');
  });

  test('runs the usual target of a server wiki', async () => {
    const index = ['--render', '$:/plugins/tiddlywiki/tiddlyweb/save/offline', 'index.html', 'text/plain', '--version'];
    const folder = withTargets({ index }, { plugins: ['tiddlywiki/tiddlyweb', 'tiddlywiki/filesystem'] });
    expect(await run(folder, ['build', 'wiki', '--output', 'out'])).toMatchObject({ status: 0, stderr: '5.4.1\n' });
    expect(folder.read('out/index.html')).toContain('"title":"Note"');
  });

  test.each([
    [undefined, 'has no build targets'],
    [{ other: [] }, 'no build target “a”. Choose one of: other'],
    [{ a: ['--render', { type: 'shell' }] }, 'Item 2 of the target “a”'],
    [{ a: ['--build', 'b'], b: ['--build', 'a'] }, 'calls itself'],
    [{ a: ['--nonsense'] }, 'stopped at --nonsense: there is no such command'],
    [{ a: ['--render'] }, 'Missing tiddler filter'],
    [{ a: ['--listen'] }, 'starts a server'],
    [{ a: ['--output', 'wiki/tiddlers', ...render('x.tid')] }, 'lies inside'],
  ])('%j fails', async (build, message) => {
    const outcome = await run(withTargets(build), ['build', 'wiki', 'a']);
    expect(outcome).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  });
});
