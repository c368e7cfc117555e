import type { JobNews, Progress } from '../../contracts/transfer.ts';
import type { ErrorCode, ErrorDetails } from '../../domain/errors.ts';

const PROGRESS_MS = 100;

export interface Reporter {
  /** May be called for every note: only a few calls a second are passed on. */
  progress(stage: Progress['stage'], done?: number, total?: number): void;
  warn(code: ErrorCode, details?: ErrorDetails): void;
}

export function createReporter(send: (news: JobNews) => void): Reporter {
  let last = { stage: '', time: 0 };
  return {
    progress(stage, done = 0, total = 0) {
      const time = performance.now();
      if (stage === last.stage && time - last.time < PROGRESS_MS) return;
      last = { stage, time };
      send({ type: 'progress', progress: { stage, done, total } });
    },
    warn: (code, details = {}) => send({ type: 'warning', warning: { code, details } }),
  };
}
