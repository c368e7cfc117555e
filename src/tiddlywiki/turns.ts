// Shares the page's thread between long work and the user.

/** Does some of a job, and says whether there is more. */
export type Turn = (isTimeUp: () => boolean) => boolean;

const SLICE_MS = 16;
const queue = new Set<Turn>();
let isScheduled = false;
let ofThisTask: (() => boolean) | undefined;

/** Says when a slice that begins now is over. */
export function slice(): () => boolean {
  const end = performance.now() + SLICE_MS;
  return () => performance.now() >= end;
}

function run(isTimeUp: () => boolean): void {
  for (const turn of [...queue]) {
    queue.delete(turn);
    if (turn(isTimeUp)) queue.add(turn);
    if (isTimeUp()) return;
  }
}

/** A chain of timers rests for 4 ms between two, and for a second in a hidden page. */
function inNextTask(task: () => void): void {
  const { scheduler } = globalThis as { scheduler?: { postTask(task: () => void): Promise<void> } };
  if (scheduler) scheduler.postTask(task).catch(reportError);
  else setTimeout(task);
}

function schedule(): void {
  if (isScheduled || queue.size === 0) return;
  isScheduled = true;
  inNextTask(() => {
    isScheduled = false;
    try {
      run(slice());
    } finally {
      schedule();
    }
  });
}

/** Gives a job turns in later tasks, in rotation with the others, until it is done. */
export function takeTurns(turn: Turn): void {
  queue.add(turn);
  schedule();
}

/** Does every job now. */
export function finishTurns(): void {
  while (queue.size > 0) run(() => false);
}

/** One slice for all that ask in this task, however many they are. */
export function sliceOfThisTask(): () => boolean {
  if (!ofThisTask) setTimeout(() => (ofThisTask = undefined));
  return (ofThisTask ??= slice());
}
