// The script of a wiki's worker thread. It runs the bundle of main.ts.
import { join } from 'node:path';
import { workerData } from 'node:worker_threads';
import type { WorkerOptions } from '../contracts/worker.ts';
import { runCompiled } from '../storage/compiled-code.ts';

runCompiled(join(import.meta.dirname, 'worker.cjs'), (workerData as { options: WorkerOptions }).options.cacheFolder);
