import { distinct, filter, merge, mergeMap } from 'rxjs';
import { wordError, type ErrorCode } from '../../domain/errors.ts';
import type { Rockpool } from '../container.ts';

/** Those of a wiki's problems that may mean a loss, and so must not wait for the user to look. */
const URGENT: ErrorCode[] = ['state-salvaged', 'own-file-unusable'];

/** Says in the main window, and in the log, what became of each damaged file of Rockpool's. */
export function showNotices(app: Pick<Rockpool, 'log' | 'notices' | 'wikis' | 'windows'>): void {
  const ofWikis$ = app.wikis.statuses$.pipe(
    mergeMap((statuses) => Object.values(statuses).flatMap(({ health }) => health.problems)),
    filter(({ code }) => URGENT.includes(code)),
    distinct((notice) => wordError(notice)),
  );
  merge(app.notices.all$, ofWikis$).subscribe((error) => {
    app.log('warn', wordError(error));
    app.windows.tell('main', { type: 'show-error', error });
  });
}
