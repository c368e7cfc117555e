import { Then, When } from '@cucumber/cucumber';
import assert from 'node:assert/strict';
import type { Frame } from 'playwright-core';
import { eventually } from '../support/eventually.ts';
import type { World } from '../support/world.ts';

interface Gate {
  letThrough?: () => void;
}

const SCROLLED = 400;

const loadingView = ({ app }: World): Promise<Frame> =>
  eventually(async () => {
    const view = await app.host.viewIn(app.page);
    assert.ok(view && (await view.$('html:not([data-rockpool]) .tc-story-river')), 'No last story is shown.');
    return view;
  });

When('the wiki loads again, and is held up', async function (this: World) {
  await this.app.electron.mainProcess.run(({ session, webContents }) => {
    const view = webContents.getAllWebContents().find((page) => page.getURL().startsWith('rockpool-wiki:'));
    const { webRequest } = view?.session ?? session.defaultSession;
    const gate = new Promise<void>((resolve) => ((globalThis as Gate).letThrough = resolve));
    webRequest.onBeforeRequest(
      ({ url }, goOn) => void (url.includes('/packs/') ? gate.then(() => goOn({})) : goOn({})),
    );
  });
  await this.app.press('Control+K');
  await this.app.type('reload');
  await this.app.press('Enter');
});

When('the wiki is let through', async function (this: World) {
  await this.app.electron.mainProcess.run(() => (globalThis as Gate).letThrough?.());
});

Then('the last story says {string}', async function (this: World, text: string) {
  assert.ok((await (await loadingView(this)).locator('.tc-story-river').innerText()).includes(text));
});

When('I scroll the last story down', async function (this: World) {
  await (await loadingView(this)).evaluate((top) => scrollTo({ top }), SCROLLED);
});

Then(
  'the wiki is scrolled as far, its raw markup is in the head, and its code has not seen the last story',
  async function (this: World) {
    const view = await this.app.view();
    await view.waitForFunction('$tw.wiki.getSizeOfTiddlerEventQueue() === 0 && !$tw.pageScroller.idRequestFrame');
    const found = await view.evaluate('[scrollY, raw.parentNode.nodeName, seen]');
    assert.deepEqual(found, [SCROLLED, 'HEAD', 0]);
  },
);
