import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { startTestServer } from '../../../testing/loopback-server.ts';
import { tempFolder } from '../../../testing/temp-folder.ts';
import { runScript } from './run-script.ts';

test('stopping a script also ends a child that it detached', async () => {
  const connected = Promise.withResolvers();
  // It never answers, so the connection ends only with the child, and the child ends with the server.
  const server = await startTestServer(({ socket }) => connected.resolve(socket));
  onTestFinished(server.close);
  const script = `import { spawn } from 'node:child_process';
    spawn(process.execPath, ['-e', 'require("http").get("${server.url}")'], { detached: true, stdio: 'ignore' });`;
  const stop = new AbortController();
  const running = runScript(script, tempFolder(), stop.signal);
  const closed = once(await connected.promise, 'close');
  stop.abort(new Error('Stopped'));
  await expect(running).rejects.toThrow('Stopped');
  await closed;
});
