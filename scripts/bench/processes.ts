// What an app's processes use, read from outside through /proc. On other systems every figure is NaN.
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const HAS_PROC = process.platform === 'linux';
const SAMPLE_MS = 200;
const MS_PER_TICK = 10;
/** Below this share of a core, nothing is at work. */
const IDLE_SHARE = 0.05;
const IDLE_LIMIT_MS = 600_000;

/** Empty for a process that has ended. */
function read(pid: number, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

interface Use {
  parent: number;
  /** With that of the children that it has waited for. */
  ms: number;
}

function useOf(pid: number): Use | undefined {
  const stat = read(pid, 'stat');
  const fields = stat.slice(stat.lastIndexOf(') ') + 2).split(' ');
  return stat === ''
    ? undefined
    : { parent: Number(fields[1]), ms: sum(fields.slice(11, 15).map(Number)) * MS_PER_TICK };
}

const sum = (values: Iterable<number>): number => [...values].reduce((total, value) => total + value, 0);

/** Follows some processes and all that they start. */
export class Processes {
  readonly #members = new Map<number, Use>();
  readonly #strangers = new Set<number>();
  readonly #timer = setInterval(() => this.#sample(), SAMPLE_MS).unref();
  /** Of members that ended with no member to wait for them. */
  #endedMs = 0;
  #peakOwn = 0;

  add(pid: number): void {
    this.#members.set(pid, { parent: process.pid, ms: 0 });
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  processorMs(): number {
    this.#sample();
    return HAS_PROC ? this.#endedMs + sum(this.#members.values().map(({ ms }) => ms)) : NaN;
  }

  /** Waits until they have been idle for `quietMs`, and gives the processor time that they have used. */
  async untilIdle(quietMs: number): Promise<number> {
    const recent = [this.processorMs()];
    for (const deadline = Date.now() + IDLE_LIMIT_MS; Date.now() < deadline;) {
      await sleep(SAMPLE_MS);
      const now = this.processorMs();
      if (recent.push(now) <= quietMs / SAMPLE_MS) continue;
      if (!(now - (recent.shift() as number) > quietMs * IDLE_SHARE)) return now;
    }
    throw new Error(`The app was still at work after ${IDLE_LIMIT_MS / 1000} s.`);
  }

  /**
   * In megabytes of PSS. Reading that walks a process's pages and holds it up, so it is read only here. The peak is
   * this plus how much more memory of their own the processes had at their highest.
   */
  memory(): { now: number; peak: number } {
    this.#sample();
    const now = HAS_PROC ? this.#megabytes('smaps_rollup', /^Pss:\s*(\d+)/m) : NaN;
    return { now, peak: now + Math.max(0, this.#peakOwn - this.#ownMegabytes()) };
  }

  #megabytes(file: string, kilobytes: RegExp): number {
    return sum(this.#members.keys().map((pid) => Number(kilobytes.exec(read(pid, file))?.[1] ?? 0))) / 1024;
  }

  #ownMegabytes(): number {
    return this.#megabytes('status', /^RssAnon:\s*(\d+)/m);
  }

  #sample(): void {
    if (!HAS_PROC) return;
    const running = new Set(readdirSync('/proc').map(Number).filter(Boolean));
    for (const pid of this.#strangers) if (!running.has(pid)) this.#strangers.delete(pid);
    for (const [pid, { parent, ms }] of [...this.#members].reverse()) {
      if (running.has(pid)) continue;
      if (!this.#members.has(parent)) this.#endedMs += ms;
      this.#members.delete(pid);
    }
    for (const pid of running.difference(this.#strangers)) {
      const use = useOf(pid);
      if (use && (this.#members.has(pid) || this.#members.has(use.parent))) this.#members.set(pid, use);
      else if (use) this.#strangers.add(pid);
    }
    this.#peakOwn = Math.max(this.#peakOwn, this.#ownMegabytes());
  }
}
