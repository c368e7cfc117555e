import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Edit } from '../contracts/notes.ts';
import type { WorkerContracts, WorkerOptions } from '../contracts/worker.ts';
import { hasCode } from '../domain/errors.ts';
import type { Remotes } from '../ipc/contract.ts';
import { connect } from '../ipc/proxy.ts';

export interface WikiProcess {
  services: Remotes<WorkerContracts>;
  /** Gives whether the edit was acknowledged before the process died. */
  apply: (edit: Edit) => Promise<boolean>;
  kill: () => Promise<unknown>;
  /** Its exit status and signal. */
  ended: Promise<unknown>;
}

/** The wiki's worker in a child process, which kills itself at the file operation `dieAt` if that is given. */
export function startWikiProcess(options: WorkerOptions, dieAt?: number): WikiProcess {
  const script = join(import.meta.dirname, 'wiki-child.ts');
  const env = { NODE_COMPILE_CACHE: join(options.cacheFolder, 'node'), ...process.env };
  const child = fork(script, [JSON.stringify(options), String(dieAt ?? '')], {
    execArgv: [],
    env,
    serialization: 'advanced',
  });
  const ended = once(child, 'close');
  const kill = (): Promise<unknown> => (child.kill('SIGKILL'), ended);
  const { services } = connect<WorkerContracts>({
    send: (message) => void child.send(message as object, () => undefined),
    listen: (onMessage, onClose) => void child.on('message', onMessage).on('close', () => onClose()),
    close: () => void kill(),
  });
  const apply = async (edit: Edit): Promise<boolean> => {
    const results = await services.notes.apply([edit], 'view').catch((error: unknown) => {
      if (!hasCode(error, 'connection-closed')) throw error;
    });
    if (results) assert.equal(results[0]?.state, 'saved', JSON.stringify(results[0]?.error));
    return results !== undefined;
  };
  return { services, apply, kill, ended };
}
