import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { MessageChannel, Worker } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { emitterPortChannel } from '../ipc/channel.ts';
import { connect } from '../ipc/proxy.ts';
import { TestWiki } from '../testing/wiki-harness.ts';

const moduleFile = (type, code) => ({
  'module.js': `/*\\\ntitle: $:/module.js\ntype: application/javascript\nmodule-type: ${type}\n\\*/\n${code}`,
});

/** Threads run the build, as in the app: Node's type stripper can abort the process when threads that used it end. */
const WORKER = join(import.meta.dirname, '../../dist/node/wiki-worker.cjs');

async function startThread(options) {
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(WORKER, {
    workerData: { options, port: port2 },
    transferList: [port2],
  });
  onTestFinished(async () => void (await worker.terminate()));
  return { worker, services: connect(emitterPortChannel(port1)).services };
}

test('terminating threads whose watchers are live neither crashes nor hangs the process', async () => {
  const stuck = 'exports.stuck = function () { require("worker_threads").parentPort.postMessage(0); for (;;); };';
  const wiki = new TestWiki(moduleFile('filteroperator', stuck));
  const moments = ['starting', 'watching', 'stuck', 'closed', 'starting', 'watching', 'stuck'];
  const script = join(import.meta.dirname, '../testing/wiki-threads.ts');
  const run = promisify(execFile)(process.execPath, [script, WORKER, JSON.stringify(wiki.options), ...moments]);
  onTestFinished(() => void run.child.kill('SIGKILL'));
  expect(await run).toEqual({ stdout: `${moments.join('\n')}\n`, stderr: '' });
});

test('a thread on a folder that is no wiki answers with the reason', async () => {
  const { options, root } = new TestWiki();
  const { services } = await startThread({ ...options, folder: root });
  await expect(services.life.opened()).rejects.toMatchObject({ code: 'not-a-wiki', details: { path: root } });
});

test('every view gets the plugins, although bytes leave the thread with an answer', async () => {
  const { view } = (await startThread(new TestWiki().options)).services;
  const { packs } = await view.boot();
  const sizes = () => Promise.all(packs.map(async (hash) => (await view.pack(hash)).length));
  const first = await sizes();
  expect([first.includes(0), await sizes()]).toEqual([false, first]);
});

test('a failure during start-up ends the thread with its reason', async () => {
  const wiki = new TestWiki(moduleFile('indexer', 'exports.Broken = function () { throw new Error("no luck"); };'));
  const { worker } = await startThread(wiki.options);
  expect(await new Promise((resolve) => worker.once('error', resolve))).toMatchObject({
    message: expect.stringMatching(/\.js: no luck$/),
  });
});
