// The entry of a wiki's worker thread.
import { workerData, type MessagePort } from 'node:worker_threads';
import { workerContracts, type WorkerOptions } from '../contracts/worker.ts';
import { hasCode } from '../domain/errors.ts';
import { emitterPortChannel } from '../ipc/channel.ts';
import { serve } from '../ipc/dispatcher.ts';
import { OpenWiki } from './open-wiki.ts';
import { workerServices } from './worker-services.ts';

const { options, port } = workerData as { options: WorkerOptions; port: MessagePort };

function open(): () => OpenWiki {
  try {
    const wiki = new OpenWiki(options);
    // A failure while loading ends the thread, which the main process reports and restarts.
    wiki.ready.catch((error: unknown) => {
      if (hasCode(error, 'cancelled')) return;
      queueMicrotask(() => {
        throw error;
      });
    });
    return () => wiki;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}

serve(emitterPortChannel(port), workerContracts, workerServices(open()), {
  onUnexpected: (error, method) => console.error(`${method} failed:`, error),
});
