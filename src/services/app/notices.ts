import { ReplaySubject } from 'rxjs';
import type { ErrorData } from '../../domain/errors.ts';
import { tellTerminal, type Tell } from '../../storage/own-files.ts';

/** What became of the app's own damaged files. Most of it happens before there is a window to say it in. */
export class Notices {
  readonly all$ = new ReplaySubject<ErrorData>();

  readonly tell: Tell = (notice) => {
    tellTerminal(notice);
    this.all$.next(notice);
  };
}
