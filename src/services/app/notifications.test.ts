import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { firstValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { putWiki } from '../../testing/files.ts';
import { startTestApp } from '../../testing/test-app.ts';
import { isQuiet } from './notifications.ts';

const at = (time) => new Date(`2027-03-01T${time}`);
const hours = (from, to) => ({ quietHours: { enabled: true, from, to } });

test.each([
  [{}, '23:00', false],
  [{ notificationsEnabled: false }, '12:00', true],
  [{ notificationsPausedUntil: at('12:01').getTime() }, '12:00', true],
  [{ notificationsPausedUntil: at('12:00').getTime() }, '12:00', false],
  [hours('22:00', '07:00'), '22:00', true],
  [hours('22:00', '07:00'), '06:59', true],
  [hours('22:00', '07:00'), '07:00', false],
  [hours('09:00', '17:00'), '08:59', false],
  [hours('09:00', '17:00'), '12:00', true],
])('with %j at %s, quiet is %s', (settings, time, expected) => {
  const defaults = {
    notificationsEnabled: true,
    notificationsPausedUntil: null,
    quietHours: { enabled: false, from: '22:00', to: '07:00' },
  };
  expect(isQuiet({ ...defaults, ...settings }, at(time))).toBe(expected);
});

test('failed saves notify once, and a click leads to the problems', async () => {
  const app = startTestApp();
  const { id, folder } = app.workspaces.addFolder(putWiki(join(app.root, 'wiki')));
  const window = app.connectWindow();
  await app.wikis.of(id).life.ready();
  renameSync(folder, `${folder}-away`);
  for (const [index, title] of ['First', 'Second'].entries()) {
    await window.wikis.capture(id, title);
    await expect.poll(() => app.wikis.runner(id).status.health.unsaved).toHaveLength(index + 1);
  }
  expect(app.host.notify.mock.calls).toEqual([
    [{ id: 1, title: '“First” is not saved yet', body: expect.stringContaining(folder) }],
  ]);
  await window.window.notificationClicked(1);
  expect(await firstValueFrom(window.window.commands$())).toEqual({ type: 'show', place: id, command: 'problems' });
});
