import type { WikiServices } from './wiki-thread.ts';

export interface WatchdogTiming {
  pingMs: number;
  /** How many pings in a row a wiki may miss. Counting pings, not seconds, lets the computer sleep. */
  missedPings: number;
  /** The same while the wiki starts, when TiddlyWiki is busy for longer. */
  missedPingsAtStart: number;
}

/** Calls `onHang` once if the worker stops answering. Returns the function that ends the watch. */
export function watchForHang({ life }: WikiServices, timing: WatchdogTiming, onHang: () => void): () => void {
  let allowed = timing.missedPingsAtStart;
  let missed = 0;
  const ignore = (): void => undefined;
  life.ready().then(() => {
    allowed = timing.missedPings;
    missed = 0;
  }, ignore);
  const timer = setInterval(() => {
    if (missed === 0) life.ping().then(() => (missed = 0), ignore);
    if (missed++ < allowed) return;
    clearInterval(timer);
    onHang();
  }, timing.pingMs);
  return () => clearInterval(timer);
}
