import { useEffect, useRef, useState } from 'react';
import type { Observable, Subscription } from 'rxjs';
import type { JobEvent, Progress, PublishReport } from '../../contracts/transfer.ts';
import { toErrorData, type ErrorData } from '../../domain/errors.ts';

export interface JobState<Result> {
  /** Set while it runs. */
  progress?: Progress;
  review?: { reviewId: string; report: PublishReport };
  result?: Result;
  error?: ErrorData;
  warnings: ErrorData[];
}

export interface Job<Result> extends JobState<Result> {
  start: (events: Observable<JobEvent<Result>>, onDone?: (result: Result, warnings: ErrorData[]) => void) => void;
  /** Stops the job, and goes back to its form. */
  cancel: () => void;
}

function after<Result>({ warnings, ...state }: JobState<Result>, event: JobEvent<Result>): JobState<Result> {
  switch (event.type) {
    case 'progress':
      return { warnings, progress: event.progress };
    case 'warning':
      return { ...state, warnings: [...warnings, event.warning] };
    case 'review':
      return { warnings, review: event };
    case 'done':
      return { warnings, result: event.result };
  }
}

/** Follows one job at a time. Closing its dialog cancels it, and a lost connection does not start it again. */
export function useJob<Result>(): Job<Result> {
  const [state, setState] = useState<JobState<Result>>({ warnings: [] });
  const running = useRef<Subscription>(undefined);
  useEffect(() => () => running.current?.unsubscribe(), []);
  return {
    ...state,
    start(events, onDone) {
      running.current?.unsubscribe();
      let latest: JobState<Result> = { warnings: [], progress: { stage: 'reading', done: 0, total: 0 } };
      setState(latest);
      running.current = events.subscribe({
        next(event) {
          setState((latest = after(latest, event)));
          if (event.type === 'done') onDone?.(event.result, latest.warnings);
        },
        error: (error: unknown) => setState({ warnings: [], error: toErrorData(error) }),
      });
    },
    cancel() {
      running.current?.unsubscribe();
      setState({ warnings: [] });
    },
  };
}
