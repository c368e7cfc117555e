import { expect, onTestFinished, test, vi } from 'vitest';
import { startTestServer } from '../../testing/loopback-server.ts';
import { startTestApp } from '../../testing/test-app.ts';
import { Updates } from './updates.ts';

const release = (tag, more) => ({ tag_name: tag, html_url: `https://example.org/${tag}`, ...more });

async function check(status, body, hasFeed = true) {
  const server = await startTestServer((_request, _body, response) =>
    response.writeHead(status).end(JSON.stringify(body)),
  );
  onTestFinished(server.close);
  const track = vi.fn();
  const updates = new Updates(
    { feed: hasFeed ? server.url : undefined, version: '1.9.0' },
    startTestApp().preferences,
    { track },
  );
  await updates.check('manual');
  updates.stop();
  return [updates.state$.value, track.mock.calls.map(([name]) => name.replace('updater.', ''))];
}

test('the newest finished release is offered', async () => {
  const feed = [
    release('v3.0.0', { draft: true }),
    release('v2.0.0-rc.1'),
    release('nightly'),
    release('1.9.1'),
    release('v1.10.0'),
  ];
  expect(await check(200, feed)).toEqual([
    { phase: 'available', version: '1.10.0', url: 'https://example.org/v1.10.0' },
    ['check_started', 'update_available'],
  ]);
});

test.each([[release('v1.9.0')], [[]]])('with the feed %j it is current', async (feed) => {
  expect(await check(200, feed)).toEqual([{ phase: 'current' }, ['check_started', 'update_not_available']]);
});

test.each([
  [403, {}, 'HTTP 403'],
  [200, release('v9.0.0', { html_url: 'file:///run-me' }), 'html_url'],
])('a bad answer (%i) is reported', async (status, body, reason) => {
  const [state, events] = await check(status, body);
  expect(state.error.details.reason).toContain(reason);
  expect(events).toEqual(['check_started', 'check_failed']);
});

test('without a feed it is off', async () => {
  expect(await check(200, [release('v9.0.0')], false)).toEqual([{ phase: 'off' }, []]);
});
