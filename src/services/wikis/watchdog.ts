import type { WikiServices } from './wiki-thread.ts';

export interface WatchdogTiming {
  pingMs: number;
  /** After this many missed pings the user is told, and nothing waits for the wiki any more. */
  stuckPings: number;
  /** How many pings in a row a wiki may miss. Counting pings, not seconds, lets the computer sleep. */
  missedPings: number;
  /** The same while the wiki starts, when TiddlyWiki is busy for longer. */
  missedPingsAtStart: number;
}

export interface HangListeners {
  /** The worker has fallen silent, or answers again. */
  onStuck(isStuck: boolean): void;
  /** It has been silent for too long, and the watch is over. */
  onHang(): void;
}

/** Returns the function that ends the watch. */
export function watchForHang({ life }: WikiServices, timing: WatchdogTiming, listeners: HangListeners): () => void {
  let allowed = timing.missedPingsAtStart;
  let missed = 0;
  const ignore = (): void => undefined;
  const heard = (): void => {
    if (missed > timing.stuckPings) listeners.onStuck(false);
    missed = 0;
  };
  life.ready().then(() => {
    allowed = timing.missedPings;
    heard();
  }, ignore);
  const timer = setInterval(() => {
    if (missed === 0) life.ping().then(heard, ignore);
    if (missed === timing.stuckPings) listeners.onStuck(true);
    if (missed++ < allowed) return;
    clearInterval(timer);
    listeners.onHang();
  }, timing.pingMs);
  return () => clearInterval(timer);
}
