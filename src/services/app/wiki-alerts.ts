import { pairwise, type Subscription } from 'rxjs';
import type { CommandsOf } from '../../domain/commands.ts';
import { translateError } from '../../localization/translator.ts';
import type { Rockpool } from '../container.ts';

type AlertParts = Pick<Rockpool, 'wikis' | 'windows' | 'notifications' | 'preferences'>;

/** Notifies of the first save that fails in a wiki, and of new conflicts. A click leads to the screen that helps. */
export function notifyOfWikiTrouble({ wikis, windows, notifications, preferences }: AlertParts): Subscription {
  const { translator } = preferences;
  return wikis.statuses$.pipe(pairwise()).subscribe(([before, after]) => {
    for (const [place, { health }] of Object.entries(after)) {
      const old = before[place]?.health;
      const leadTo = (command: CommandsOf<'window'>) => (): void =>
        windows.showAndTell('main', { type: 'show', place, command });
      const [unsaved] = old?.unsaved.length ? [] : health.unsaved;
      if (unsaved) {
        const title = translator.t('app.notify.unsaved', { title: unsaved.title });
        notifications.show(title, translateError(translator, unsaved.error), leadTo('problems'));
      }
      const conflict = health.conflicts.find(({ copy }) => !old?.conflicts.some((known) => known.copy === copy));
      if (conflict) {
        const title = translator.t('app.notify.conflict', { title: conflict.title });
        notifications.show(title, translator.t('app.notify.conflictBody'), leadTo('conflicts'));
      }
    }
  });
}
