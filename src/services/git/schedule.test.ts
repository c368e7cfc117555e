import { BehaviorSubject } from 'rxjs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ticksOf } from './schedule.ts';

test.each(['UTC', 'Asia/Kathmandu', 'America/St_Johns'])(
  'in %s, one timer ticks on the last interval that was chosen',
  (zone) => {
    vi.stubEnv('TZ', zone).useFakeTimers();
    onTestFinished(() => void vi.useRealTimers().unstubAllEnvs());
    const preferences$ = new BehaviorSubject({ intervalMinutes: 5 });
    const tick = vi.fn();
    const subscription = ticksOf(preferences$).subscribe(tick);
    for (const intervalMinutes of [1, 10, 60, 30]) preferences$.next({ intervalMinutes });
    expect(vi.getTimerCount()).toBe(1);
    vi.advanceTimersByTime(29 * 60_000);
    preferences$.next({ intervalMinutes: 30, modelWritesMessages: true });
    expect(tick).toHaveBeenCalledTimes(0);
    vi.advanceTimersByTime(31 * 60_000);
    expect(tick).toHaveBeenCalledTimes(2);
    subscription.unsubscribe();
    expect(vi.getTimerCount()).toBe(0);
  },
);
