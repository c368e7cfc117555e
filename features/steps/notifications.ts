import { Given, Then, When } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { join } from 'node:path';
import { eventually } from '../support/driver.ts';
import { SCREEN } from '../support/private-desktop.ts';
import type { World } from '../support/world.ts';

interface Notifications {
  titles(): Promise<string>;
  clickLast(): Promise<unknown>;
}

/** A real notification server, which prints what it shows. */
async function onDesktop({ app: { desktop }, cleanUps }: World): Promise<Notifications> {
  const server = desktop.launch('dunst', '-print', '-config', join(import.meta.dirname, '../support/desktop/dunstrc'));
  cleanUps.push(() => server.kill() && once(server, 'exit'));
  let printed = '';
  server.stdout?.setEncoding('utf8').on('data', (text: string) => (printed += text));
  const name = 'org.freedesktop.Notifications';
  await desktop.run('gdbus', 'wait', '--session', name);
  return {
    titles: () => Promise.resolve([...printed.matchAll(/^\tsummary: '(.*)'$/gm)].map(([, title]) => title).join(' | ')),
    clickLast: async () => {
      await eventually(() => desktop.run('xdotool', 'search', '--onlyvisible', '--class', 'Dunst'));
      await desktop.click({ x: SCREEN.width - 150, y: 20 });
    },
  };
}

async function inBrowser({ app: { main } }: World): Promise<Notifications> {
  await main.evaluate(() => {
    const shown: EventTarget[] = [];
    class Recorded extends EventTarget {
      static permission = 'granted';
      constructor(title: string) {
        super();
        shown.push(Object.assign(this, { title }));
      }
    }
    Object.assign(window, { Notification: Recorded, shown });
  });
  return {
    titles: () => main.evaluate('shown.map(({ title }) => title).join(" | ")'),
    clickLast: () => main.evaluate('shown.at(-1).dispatchEvent(new Event("click"))'),
  };
}

const watched = ({ memory }: World) => memory.get('notifications') as Notifications;

Given('I am watching for notifications', async function (this: World) {
  this.memory.set('notifications', await (this.app.isDesktop ? onDesktop(this) : inBrowser(this)));
});

Then('the notifications so far are {string}', function (this: World, titles) {
  return eventually(async () => assert.equal(await watched(this).titles(), titles));
});

When('I click the last notification', async function (this: World) {
  await watched(this).clickLast();
});
