import { describe, expect, onTestFinished, test } from 'vitest';
import { startRybbit } from '../../testing/rybbit.ts';
import { startTestApp } from '../../testing/test-app.ts';
import { Analytics, QUEUE_LIMIT } from './analytics.ts';
import { allowedProperties, pluginEvent } from './events.ts';
import { trackUrl } from './rybbit.ts';

async function setUp(settings = {}, key = 'rb_key') {
  const rybbit = await startRybbit('7', 'rb_key');
  onTestFinished(rybbit.close);
  const app = startTestApp();
  app.preferences.set({ analyticsEnabled: true, analyticsHost: rybbit.url, analyticsSiteId: '7', ...settings });
  await app.secrets.set('analytics', key);
  const analytics = new Analytics(app.store, app.preferences, app.secrets, 5);
  onTestFinished(() => analytics.stop());
  return { rybbit, app, analytics, names: () => rybbit.events.map(({ name }) => name) };
}

test.each([
  [{ analyticsEnabled: false }, 'rb_key'],
  [{ analyticsHost: '' }, 'rb_key'],
  [{ analyticsSiteId: '' }, 'rb_key'],
  [{}, null],
])('with %o and the key %s, nothing is even queued', async (settings, key) => {
  const { analytics } = await setUp(settings, key);
  analytics.track('workspace.activated', {});
  expect(analytics.state$.value).toMatchObject({ isSending: false, queued: 0 });
});

test('events wait out an outage in a bounded queue, in order', async () => {
  const { rybbit, analytics } = await setUp();
  rybbit.outage = 429;
  for (let number = 1; number <= QUEUE_LIMIT + 20; number++) analytics.trackPluginEvent('p', 'e', { number });
  expect(analytics.state$.value.queued).toBe(QUEUE_LIMIT);
  await expect.poll(() => rybbit.requests.length).toBeGreaterThan(1);
  rybbit.outage = undefined;
  await expect.poll(() => analytics.state$.value.queued).toBe(0);
  expect(rybbit.events.map(({ properties }) => properties.number)).toEqual(
    Array.from({ length: QUEUE_LIMIT }, (_, n) => n + 21),
  );
});

test('turning it off drops the queue for good', async () => {
  const { rybbit, app, analytics, names } = await setUp();
  rybbit.outage = 503;
  analytics.track('workspace.activated', {});
  analytics.track('error.report_requested', {});
  await expect.poll(() => rybbit.requests.length).toBeGreaterThan(0);
  app.preferences.set({ analyticsEnabled: false });
  expect(analytics.state$.value.queued).toBe(0);
  rybbit.outage = undefined;
  app.preferences.set({ analyticsEnabled: true });
  await expect.poll(() => analytics.state$.value.queued).toBe(0);
  expect(names().filter((name) => name !== 'workspace.activated')).toEqual(['preferences.analytics_updated']);
});

test('an event that Rybbit refuses is shown with its status, and not sent again', async () => {
  const { rybbit, analytics } = await setUp({ analyticsSiteId: '8' });
  analytics.track('workspace.activated', {});
  await expect.poll(() => analytics.state$.value.sent).toMatchObject([{ status: 404 }]);
  expect(analytics.state$.value.sent[0].body).toBe(rybbit.requests[0].body);
  expect(analytics.state$.value.queued).toBe(0);
  expect(JSON.stringify(analytics.state$.value)).not.toContain('rb_key');
});

test('the disclosure is remembered with analytics off', async () => {
  const { app, analytics } = await setUp({ analyticsEnabled: false });
  analytics.dismissDisclosure();
  expect(new Analytics(app.store, app.preferences, app.secrets).state$.value).toMatchObject({
    hasSeenDisclosure: true,
    sent: [],
  });
});

test('a built-in event keeps only its listed properties, with their listed values', () => {
  expect(allowedProperties('deep_link.opened', { scheme: 'tidgi', target: 'My diary', title: 'x' })).toEqual({
    scheme: 'tidgi',
  });
});

test.each([
  ['https://a.example', 'https://a.example/api/track'],
  ['https://a.example/api/', 'https://a.example/api/track'],
  ['https://api/stats', 'https://api/stats/api/track'],
])('%s is posted to at %s', (host, url) => expect(trackUrl(host)).toBe(url));

describe('a plugin’s event', () => {
  test.each([
    ['My', 'used'],
    ['app', 'a.b'],
    ['a--b', 'c'],
    ['', 'c'],
    ['a', 'b\n'],
    ['a', 'b'.repeat(250)],
  ])('is refused for %j and %j', (id, name) => {
    expect(() => pluginEvent(id, name, {})).toThrow(expect.objectContaining({ code: 'invalid-arguments' }));
  });

  test('cannot take a built-in name, and loses only its bad properties', () => {
    const given = {
      ok: true,
      n: 1,
      long: 'x'.repeat(200),
      Bad: 1,
      '1st': 1,
      ['k'.repeat(41)]: 1,
      list: [],
      none: null,
      nan: NaN,
    };
    expect(pluginEvent('app', 'launched', given)).toEqual({
      name: 'plugin.app.launched',
      properties: { ok: true, n: 1, long: 'x'.repeat(120) },
    });
  });

  test('stays within Rybbit’s limit', () => {
    const many = Object.fromEntries(Array.from({ length: 50 }, (_, n) => [`key${n}`, 'x'.repeat(120)]));
    const { length } = JSON.stringify(pluginEvent('a', 'b', many).properties);
    expect(length).toBeGreaterThan(1900);
    expect(length).toBeLessThanOrEqual(2048);
  });
});
