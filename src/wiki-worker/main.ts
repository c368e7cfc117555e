// The entry of a wiki's worker thread.
import { join } from 'node:path';
import { workerData, type MessagePort } from 'node:worker_threads';
import type { PluginContracts } from '../contracts/plugin.ts';
import { workerContracts, type WorkerOptions } from '../contracts/worker.ts';
import { hasCode } from '../domain/errors.ts';
import { emitterPortChannel } from '../ipc/channel.ts';
import { serve } from '../ipc/dispatcher.ts';
import { connect } from '../ipc/proxy.ts';
import { installPluginService } from '../tiddlywiki/plugin-service.ts';
import { OpenWiki } from './open-wiki.ts';
import { useCompiledCore } from './running-wiki/compiled-core.ts';
import { outliveModules } from '../wiki-files/kernel/module-faults.ts';
import { workerServices } from './worker-services.ts';

const { options, port, pluginPort } = workerData as {
  options: WorkerOptions;
  port: MessagePort;
  pluginPort: MessagePort;
};

function endThread(error: unknown): void {
  queueMicrotask(() => {
    throw error;
  });
}

function open(): () => OpenWiki {
  try {
    const wiki = new OpenWiki(options);
    useCompiledCore(wiki.running.$tw, join(import.meta.dirname, 'worker-modules.js'), options.cacheFolder);
    if (options.workspace) {
      const { services } = connect<PluginContracts>(emitterPortChannel(pluginPort));
      installPluginService(wiki.running.$tw, services, options.workspace);
    }
    // A failure while loading ends the thread, which the main process reports and restarts.
    wiki.ready.catch((error: unknown) => {
      if (!hasCode(error, 'cancelled', 'wiki-untrusted')) endThread(error);
    });
    // So does damage to the snapshot. The next worker finds it, and reads the files instead.
    void wiki.snapshot?.damaged.then(() => endThread(new Error('The snapshot was damaged while in use.')));
    return () => wiki;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}

outliveModules();

/** Bytes are handed over to the main process, and not copied. */
function send(message: unknown): void {
  const { value } = message as { value?: unknown };
  port.postMessage(message, value instanceof Uint8Array ? [value.buffer as ArrayBuffer] : []);
}

serve({ ...emitterPortChannel(port), send }, workerContracts, workerServices(open()), {
  onUnexpected: (error, method) => console.error(`${method} failed:`, error),
});
