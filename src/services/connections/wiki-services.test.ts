import { join } from 'node:path';
import { MessageChannel } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { emitterPortChannel } from '../../ipc/channel.ts';
import { connect } from '../../ipc/proxy.ts';
import { putWiki } from '../../testing/files.ts';
import { startTestApp } from '../../testing/test-app.ts';

/** A wiki with one view for each of `pages`, which say how they answer a flush and a ping. */
async function wikiWith(...pages) {
  const app = startTestApp();
  const { id } = app.workspaces.addFolder(putWiki(join(app.root, 'wiki'), {}));
  for (const [index, { flushed, hasUnsaved }] of pages.entries()) {
    const { port1, port2 } = new MessageChannel();
    app.connections.view(emitterPortChannel(port1), { workspaceId: id, windowId: `window ${index}` });
    onTestFinished(() => port2.close());
    const { shell, pulse } = connect(emitterPortChannel(port2)).services;
    const error = () => undefined;
    pulse.pings$().subscribe({ next: () => hasUnsaved === undefined || pulse.beat({ hasUnsaved }), error });
    shell.commands$().subscribe({ next: () => flushed === undefined || shell.flushed(flushed), error });
  }
  await expect.poll(() => app.views.open.length).toBe(pages.length);
  const { wikis } = app.connectWindow();
  return { runner: app.wikis.runner(id), reload: (options) => wikis.reload(id, { acceptsLoss: false, ...options }) };
}

test.each([
  ['has saved everything', [{ flushed: true }], null],
  ['only waits for its worker', [{ hasUnsaved: false }], null],
  ['holds a refused edit', [{ flushed: false }], 'unsaved'],
  ['holds an edit that its worker does not take', [{ hasUnsaved: true }], 'unsaved'],
  ['does not answer', [{}], 'silent'],
  ['is well, beside one that does not answer', [{ flushed: true }, {}], 'silent'],
])('reloading tells the truth of a page that %s, and goes on if asked', async (_name, pages, risk) => {
  const { runner, reload } = await wikiWith(...pages);
  expect(await reload()).toBe(risk);
  expect(runner.status.generation).toBe(risk ? 0 : 1);
  expect(await reload({ acceptsLoss: true })).toBeNull();
  expect(runner.status.generation).toBe(risk ? 1 : 2);
});

test('safe mode lasts through a reload, until it is left', async () => {
  const { runner, reload } = await wikiWith();
  const modes = [];
  for (const isSafeMode of [true, undefined, false]) {
    await reload({ isSafeMode });
    modes.push((await runner.services.view.boot()).safeMode !== undefined);
  }
  expect(modes).toEqual([true, true, false]);
});
