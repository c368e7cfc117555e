import { once } from 'node:events';
import { readFileSync, renameSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { Instance } from '../../services/instance/instance.ts';
import { filesUnder, putFile, putWiki } from '../../testing/files.ts';
import { tempFolder } from '../../testing/temp-folder.ts';
import { testPlaces } from '../../testing/test-app.ts';
import { startBrowserHost } from './browser-host.ts';

async function start(files = {}) {
  const root = tempFolder();
  const folder = putWiki(join(root, 'wiki'), {
    'tiddlers/A.tid': 'title: A b/c%\ntags: [[x y]]\ncolour: red\n\ntext',
    ...files,
  });
  const places = testPlaces(root);
  const host = await startBrowserHost({
    places,
    instance: Instance.claim(places),
    port: 0,
    argument: folder,
    onQuit() {},
  });
  onTestFinished(host.quit);
  const { id } = host.app.workspaces.list[0];
  const api = (path, { headers, ...init } = {}) =>
    fetch(host.api.url + path, {
      ...init,
      headers: { Authorization: `Bearer ${host.api.token}`, 'X-Requested-With': 'TiddlyWiki', ...headers },
    });
  return { host, root, folder, id, api, appUrl: new URL(host.url), viewUrl: new URL(host.app.host.viewUrl(id)) };
}

/** Asks the host's own port, with the address's host only as a header, and its path exactly as given. */
async function ask(url, { path = url.pathname, body, ...options } = {}) {
  const sent = request({
    host: '127.0.0.1',
    port: url.port,
    path,
    ...options,
    headers: { Host: url.host, ...options.headers },
  });
  const [response] = await once(sent.end(body), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

const opens = (url, headers) =>
  once(
    new WebSocket(`ws://127.0.0.1:${url.port}${url.pathname}socket`, { headers: { Host: url.host, ...headers } }),
    'open',
  ).then(
    () => true,
    () => false,
  );

describe('trust', () => {
  test('a page needs its own key, host and origin', async () => {
    const { appUrl, viewUrl } = await start();
    for (const [url, other] of [
      [appUrl, viewUrl],
      [viewUrl, appUrl],
    ]) {
      const statusOf = async (options) => (await ask(url, options)).status;
      expect(await statusOf()).toBe(200);
      expect(await statusOf({ path: '/' })).toBe(403);
      expect(await statusOf({ path: other.pathname })).toBe(403);
      expect(await statusOf({ headers: { Host: `rebound.example:${url.port}` } })).toBe(403);
      expect(await statusOf({ headers: { Origin: other.origin } })).toBe(403);
      expect(await opens(url, { Origin: url.origin })).toBe(true);
      expect(await opens(url, { Origin: other.origin })).toBe(false);
      expect(await opens(url, {})).toBe(false);
      expect(await opens(new URL(other.pathname, url), { Origin: url.origin })).toBe(false);
      expect(await opens(url, { Host: 'rebound.example', Origin: 'http://rebound.example' })).toBe(false);
    }
  });

  test('a wiki’s key and token open no other wiki', async () => {
    const { host, root, id, viewUrl } = await start();
    const other = host.app.workspaces.addFolder(putWiki(join(root, 'other'))).id;
    expect((await ask(new URL(viewUrl.href.replace(id, other)))).status).toBe(403);
    const headers = { Authorization: `Bearer ${host.api.token}` };
    expect((await fetch(`${host.api.url.replace(id, other)}/status`, { headers })).status).toBe(401);
    expect((await fetch(`${host.api.url}/status`)).status).toBe(401);
    expect((await fetch(`${host.api.url}/status`, { headers: { ...headers, Origin: viewUrl.origin } })).status).toBe(
      403,
    );
  });

  test('a launch address works once', async () => {
    const { host, appUrl } = await start();
    const url = new URL(host.launchUrl());
    expect(url.href).not.toContain(appUrl.pathname);
    expect((await ask(url)).headers.location).toContain(appUrl.pathname);
    expect((await ask(url)).status).toBe(403);
  });
});

describe('attachments', () => {
  test('are served by range, and nothing outside files/ is', async () => {
    const { viewUrl } = await start({ 'files/é 日%.mp4': '0123456789', 'files/page.html': '<p>' });
    const get = (name, headers) => ask(viewUrl, { path: `${viewUrl.pathname}files/${name}`, headers });
    const name = encodeURIComponent('é 日%.mp4');
    expect(await get(name)).toMatchObject({
      status: 200,
      body: '0123456789',
      headers: { 'content-type': 'video/mp4' },
    });
    expect(await get(name, { Range: 'bytes=2-4' })).toMatchObject({
      status: 206,
      body: '234',
      headers: { 'content-range': 'bytes 2-4/10' },
    });
    expect((await get(name, { Range: 'bytes=-3' })).body).toBe('789');
    expect((await get(name, { Range: 'bytes=8-99' })).body).toBe('89');
    expect((await get(name, { Range: 'bytes=10-' })).status).toBe(416);
    expect((await get('page.html')).headers['content-security-policy']).toContain('sandbox');
    for (const outside of ['..%2Ftiddlywiki.info', '../tiddlywiki.info', '%ff', '%00', ''])
      expect((await get(outside)).status).toBe(404);
  });

  test('an upload takes a free name, stays out of the wiki until it is a note, and is refused past the limit', async () => {
    const { viewUrl, folder } = await start({ 'files/scan.pdf': 'old' });
    const upload = (name, headers) =>
      ask(viewUrl, { method: 'POST', path: `${viewUrl.pathname}uploads?name=${name}`, body: 'new', headers });
    expect(JSON.parse((await upload('..%2Fscan.pdf')).body)).toEqual({ uri: './files/scan%202.pdf' });
    expect((await ask(viewUrl, { path: `${viewUrl.pathname}files/scan%202.pdf` })).body).toBe('new');
    expect(filesUnder(join(folder, 'files'))).toEqual(['scan.pdf']);
    expect(await upload('huge.iso', { 'Content-Length': 5e9 })).toMatchObject({
      status: 413,
      body: expect.stringContaining('4 GB'),
    });
  });
});

describe('the TiddlyWeb routes', () => {
  const NOTE = `/recipes/default/tiddlers/${encodeURIComponent('A b/c%')}`;
  const put = (body, headers) => ({ method: 'PUT', body: JSON.stringify(body), headers });

  test('read in the shapes of stock TiddlyWiki', async () => {
    const { api } = await start();
    const common = { title: 'A b/c%', tags: '[[x y]]', type: 'text/vnd.tiddlywiki', revision: expect.any(Number) };
    expect(await (await api('/status')).json()).toMatchObject({
      read_only: false,
      space: { recipe: 'default' },
      tiddlywiki_version: '5.4.1',
    });
    expect(await (await api('/recipes/default/tiddlers.json')).json()).toEqual([{ ...common, colour: 'red' }]);
    expect(await (await api(NOTE)).json()).toEqual({
      ...common,
      text: 'text',
      bag: 'default',
      fields: { colour: 'red' },
    });
    expect((await api('/recipes/default/tiddlers/None')).status).toBe(404);
    expect((await api('/recipes/default/tiddlers.json?filter=[all[]]')).status).toBe(403);
  });

  test('a PUT is on disk when it is answered, and a stale If-Match gets 412', async () => {
    const { api, folder } = await start();
    const path = join(folder, 'tiddlers', 'A.tid');
    const saved = await api(
      NOTE,
      put({ text: 'second', tags: ['p q', 'r'], fields: { n: 1 }, bag: 'default', revision: 3 }),
    );
    expect(saved.status).toBe(204);
    expect(readFileSync(path, 'utf8').split('\n').sort()).toEqual([
      '',
      'n: 1',
      'second',
      'tags: [[p q]] r',
      'title: A b/c%',
    ]);
    const first = saved.headers.get('ETag');
    expect(first).toMatch(/^"default\/A%20b%2Fc%25\/\d+:"$/);
    const third = await api(NOTE, put({ text: 'third' }, { 'If-Match': first }));
    expect((await api(NOTE, put({ text: 'late' }, { 'If-Match': first }))).status).toBe(412);
    putFile(path, 'title: A b/c%\n\noutside');
    expect((await api(NOTE, put({ text: 'late' }, { 'If-Match': third.headers.get('ETag') }))).status).toBe(412);
    expect((await api(NOTE.replace('recipes', 'bags'), { method: 'DELETE' })).status).toBe(204);
    expect(filesUnder(join(folder, 'tiddlers'))).toEqual([]);
  });

  test('a write that is malformed, unmarked or cannot reach the disk is not acknowledged', async () => {
    const { api, folder } = await start();
    expect((await api(NOTE, put({ text: 'x' }, { 'X-Requested-With': '' }))).status).toBe(403);
    for (const body of ['{', '[]', '{"text": {}}']) expect((await api(NOTE, { method: 'PUT', body })).status).toBe(400);
    expect(readFileSync(join(folder, 'tiddlers', 'A.tid'), 'utf8')).toMatch(/\n\ntext$/);
    await api(NOTE);
    renameSync(folder, `${folder}-away`);
    expect((await api(NOTE, put({ text: 'x' }))).status).toBe(503);
  });
});

test('a page that connects while Rockpool quits does not keep it running', async () => {
  const { host, appUrl } = await start();
  const connect = () => new WebSocket(`ws://${appUrl.host}${appUrl.pathname}socket`, { origin: appUrl.origin });
  const slow = connect();
  await once(slow, 'open');
  // The host waits a moment for this one to answer its farewell.
  slow.pause();
  const quitting = host.quit();
  await host.app.lifecycle.quit();
  const late = connect().on('error', () => undefined);
  onTestFinished(() => [slow, late].forEach((socket) => socket.terminate()));
  await expect.poll(() => late.readyState).toBe(WebSocket.CLOSED);
  await quitting;
});
