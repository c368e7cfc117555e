import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { startTestServer } from '../../../testing/loopback-server.ts';
import { guardedFetch, isPublicAddress } from './guarded-fetch.ts';
import { readablePage } from './readable-page.ts';

const ARTICLE = `<html><head><title>Plums</title><script>track()</script></head><body><nav><a href="/">Home</a></nav>
<article><h2>Pruning</h2><p>${'Prune plum trees in summer, when cuts heal quickly. '.repeat(20)}<a href="more">Café</a></p></article></body></html>`;

/** Every name resolves to the test's own server, which is all that is ever connected to. */
async function start() {
  const seen = [];
  const server = await startTestServer(({ url, headers }, _body, response) => {
    seen.push(`${headers.host.split(':')[0]}${url}`);
    const to = new URL(url, server.url).searchParams.get('to');
    if (to !== null) response.writeHead(302, { location: to || url }).end();
    else if (url === '/huge')
      response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(Buffer.alloc(6e6, 'a')));
    else if (url === '/gone') response.writeHead(404).end();
    else
      response.writeHead(200, { 'content-type': 'text/html; charset=iso-8859-1' }).end(Buffer.from(ARTICLE, 'latin1'));
  });
  onTestFinished(server.close);
  const { port } = new URL(server.url);
  const guard = {
    resolve: async () => ['127.0.0.1'],
    privateHosts: ['Listed.test'],
    isDenied: (url) => url.endsWith('/denied'),
  };
  const at = (host, path = '/') => `http://${host}:${port}${path}`;
  return { seen, at, get: (url) => guardedFetch(url, guard, new AbortController().signal) };
}

test('a listed host is fetched, as readable Markdown', async () => {
  const { at, get } = await start();
  const markdown = readablePage(await get(at('listed.test', '/?to=/trees/plums')));
  expect(markdown).toMatch(/^# Plums\n\n## Pruning\n\nPrune plum/);
  expect(markdown).toContain(`[Café](${at('listed.test', '/trees/more')})`);
  expect(markdown).not.toMatch(/track|Home/);
});

test('loopback is refused by name, by number and after a redirect, with no request made', async () => {
  const { seen, at, get } = await start();
  for (const host of ['other.test', '127.0.0.1', '2130706433', '[::ffff:127.0.0.1]'])
    await expect(get(at(host))).rejects.toThrow('private address');
  expect(seen).toEqual([]);
  await expect(get(at('listed.test', `/?to=${at('other.test')}`))).rejects.toThrow('private address');
  await expect(get(at('listed.test', '/?to=/denied'))).rejects.toThrow('denies');
  expect(seen.filter((request) => !request.startsWith('listed.test/?to='))).toEqual([]);
});

test('what cannot be read gets a clear refusal', async () => {
  const { at, get } = await start();
  await expect(get(at('listed.test', '/?to='))).rejects.toThrow('redirects more than 5');
  await expect(get(at('listed.test', '/?to=data:,x'))).rejects.toThrow('Only http and https');
  await expect(get(at('listed.test', '/huge'))).rejects.toThrow('larger than 5 MB');
  await expect(get(at('listed.test', '/gone'))).rejects.toThrow('status 404');
  expect(() => readablePage({ contentType: 'image/png', body: Buffer.alloc(1) })).toThrow('not text');
});

test('only public ranges count as public', () => {
  const special = [
    '10.1.2.3',
    '172.16.0.9',
    '192.168.7.7',
    '169.254.1.1',
    '100.64.0.9',
    '0.0.0.0',
    '::1',
    '::',
    'fd12::1',
    'fe80::1',
    '::ffff:10.1.2.3',
    '::a01:203',
    '64:ff9b::a01:203',
    'x',
  ];
  expect(special.filter(isPublicAddress)).toEqual([]);
  expect(['11.22.33.44', '2a00:1::1'].every(isPublicAddress)).toBe(true);
});
