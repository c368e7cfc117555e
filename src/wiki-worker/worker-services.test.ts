import { hash } from 'node:crypto';
import { filter, firstValueFrom } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { notesInSegment } from '../domain/segment.ts';
import { openWiki, snapshot, TestWiki, tid } from '../testing/wiki-harness.ts';

describe('a view', () => {
  test('boots on the core and the whole wiki', async () => {
    const wiki = new TestWiki({ 'A.tid': tid('A', 'one') }, { plugins: ['tiddlywiki/markdown'] }).begin();
    const boot = await wiki.worker.view.boot();
    expect(boot).toMatchObject({ segments: [{ leftOut: [] }], notes: [], viewState: [] });
    expect(notesInSegment(await wiki.worker.view.segment(boot.segments[0].id))).toEqual([{ title: 'A', text: 'one' }]);

    const packs = await Promise.all(boot.packs.map((name) => wiki.worker.view.pack(name)));
    expect(packs.map((json) => hash('sha256', json))).toEqual(boot.packs);
    const titles = packs.flatMap((json) => JSON.parse(Buffer.from(json))).map(({ title }) => title);
    expect(titles).toEqual(expect.arrayContaining(['$:/boot/boot.js', '$:/core', '$:/plugins/tiddlywiki/markdown']));
    expect(titles).not.toContain('$:/core-server');
    expect(await wiki.worker.view.pack('unknown')).toBeNull();
    expect(await wiki.worker.view.segment('../unknown')).toBeNull();
  });

  test('keeps its story in the data folder, and not in the wiki', async () => {
    const wiki = await openWiki({ 'A.tid': tid('A', 'one') });
    const before = snapshot(wiki.folder);
    const story = { title: '$:/StoryList', list: 'A' };
    await wiki.worker.view.saveState([
      { title: story.title, fields: story },
      { title: 'A', fields: { title: 'A' } },
    ]);
    await wiki.save({ title: '$:/state/rockpool/base', text: 'shared by views' });
    await wiki.restart();
    expect((await wiki.worker.view.boot()).viewState).toEqual([story]);
    expect(wiki.text('$:/state/rockpool/base')).toBe('shared by views');
    expect(snapshot(wiki.folder)).toEqual(before);
  });
});

describe('changes', () => {
  test('a save is on disk when it is acknowledged, and filters see it', async () => {
    const wiki = await openWiki();
    expect(await wiki.save({ title: 'New', tags: 'x', text: 'hello' })).toMatchObject({ state: 'saved' });
    expect(wiki.read('New.tid')).toBe('tags: x\ntitle: New\n\nhello');
    expect(await wiki.worker.notes.filter('[tag[x]]')).toEqual(['New']);
    expect(await wiki.worker.notes.filterNotes('[tag[x]] Missing')).toEqual([
      { title: 'New', tags: 'x', text: 'hello' },
      { title: 'Missing' },
    ]);
    await wiki.remove('New');
    expect(wiki.files()).toEqual([]);
    expect(await wiki.worker.notes.filter('[tag[x]]')).toEqual([]);
  });

  test('an origin never hears its own save, and others hear it once', async () => {
    const wiki = await openWiki({ 'A.tid': tid('A', 'one') });
    const [own, other] = [await wiki.listen('view'), await wiki.listen('other')];
    await wiki.edit('A', { text: 'two' });
    await wiki.edit('A', { text: 'three' });
    await wiki.remove('A');
    await wiki.watcherCaughtUp();
    await expect.poll(() => other.map(({ title }) => title)).toEqual(['A', 'A', 'A', '$:/marker']);
    expect(other.slice(0, 3).map(({ fields }) => fields?.text)).toEqual(['two', 'three', undefined]);
    expect(own.map(({ title }) => title)).toEqual(['$:/marker']);
  });

  test('health is streamed as it changes', async () => {
    const wiki = await openWiki({ 'A.tid': tid('A', 'one') });
    const health$ = wiki.worker.life.health$();
    expect(await firstValueFrom(health$)).toEqual({ problems: [], unsaved: [], conflicts: [], paused: null });
    const troubled = firstValueFrom(health$.pipe(filter(({ problems }) => problems.length > 0)));
    wiki.write({ 'broken.json': '[{' });
    expect((await troubled).problems).toMatchObject([{ code: 'file-invalid-json' }]);
  });
});

describe('rendering', () => {
  test('gives a note as HTML or as text, with global macros', async () => {
    const wiki = await openWiki({
      'A.tid': tid('A', "! Head\n\n''Bold'' <<greet>> in {{!!title}}\n\n* one\n* two"),
      'm.tid': tid('Macros', '\\procedure greet() hello', 'tags: $:/tags/Global'),
    });
    expect(await wiki.worker.notes.render('A', 'html')).toBe(
      '<h1 class="" id="#head">Head</h1><p><strong>Bold</strong> hello in A</p><ul><li>one</li><li>two</li></ul>',
    );
    expect(await wiki.worker.notes.render('A', 'text')).toBe('Head\n\nBold hello in A\n\none\ntwo');
    await wiki.save({
      title: 'B',
      text: '<style>p{}</style>\n\n```\nx < 1\n  y\n```\n\n|a|b|\n|c|d|\n\nwrapped\nline',
    });
    expect(await wiki.worker.notes.render('B', 'text')).toBe('x < 1\n  y\n\na\tb\nc\td\n\nwrapped\nline');
    await expect(wiki.worker.notes.render('Nothing', 'html')).rejects.toMatchObject({ code: 'note-missing' });
  });

  test('gives the raw markup of notes and of plugins', async () => {
    const inPlugin = { title: '$:/p/head', tags: ['$:/tags/RawMarkup'], text: '<meta name="plugin">' };
    const wiki = await openWiki();
    expect(await wiki.worker.view.rawMarkup()).toEqual({ head: '', top: '', bottom: '' });
    wiki.write({
      'p.json': JSON.stringify({
        title: '$:/p',
        type: 'application/json',
        'plugin-type': 'plugin',
        text: JSON.stringify({ tiddlers: { [inPlugin.title]: inPlugin } }),
      }),
    });
    await wiki.restart();
    expect((await wiki.worker.view.rawMarkup()).head).toContain('<meta name="plugin">');
    await wiki.save({ title: 'Top', tags: '$:/tags/RawMarkupWikified/TopBody', text: '`<i>`{{!!title}}`</i>`' });
    expect((await wiki.worker.view.rawMarkup()).top).toBe('<i>Top</i>');
  });
});
