import type { PreferenceValues } from '../../contracts/preferences.ts';
import type { Host } from '../host.ts';
import type { Preferences } from '../preferences/preferences.ts';

const REMEMBERED = 50;

type Settings = Pick<PreferenceValues, 'notificationsEnabled' | 'notificationsPausedUntil' | 'quietHours'>;

/** Quiet hours are in local time, and may span midnight. */
export function isQuiet({ notificationsEnabled, notificationsPausedUntil, quietHours }: Settings, now: Date): boolean {
  if (!notificationsEnabled || now.getTime() < (notificationsPausedUntil ?? 0)) return true;
  const { enabled, from, to } = quietHours;
  const time = now.toTimeString().slice(0, 5);
  return enabled && (from <= to ? from <= time && time < to : from <= time || time < to);
}

/** The system's notifications. One that falls in a pause is dropped: whatever it tells of also shows in the window. */
export class Notifications {
  readonly #host: Pick<Host, 'notify'>;
  readonly #preferences: Preferences;
  readonly #actions = new Map<number, () => void>();
  #lastId = 0;

  constructor(host: Pick<Host, 'notify'>, preferences: Preferences) {
    this.#host = host;
    this.#preferences = preferences;
  }

  show(title: string, body: string, onClick: () => void): void {
    if (isQuiet(this.#preferences.values, new Date())) return;
    const id = ++this.#lastId;
    this.#actions.set(id, onClick).delete(id - REMEMBERED);
    this.#host.notify({ id, title, body });
  }

  clicked(id: number): void {
    this.#actions.get(id)?.();
  }
}
