import { auditTime, filter, map } from 'rxjs';
import type { GitWorkerContracts } from '../contracts/git-worker.ts';
import { RockpoolError } from '../domain/errors.ts';
import { isDraft, isLocalTitle } from '../domain/fields.ts';
import type { Services } from '../ipc/contract.ts';
import type { OpenWiki } from './open-wiki.ts';

const TOUCH_DELAY_MS = 500;

export function gitWorkerServices(opened: () => OpenWiki): Services<GitWorkerContracts> {
  return {
    git: {
      touched$: () =>
        opened().shown.announcements$.pipe(
          filter(({ changes }) =>
            changes.some(({ title, fields }) => !isLocalTitle(title) && !(fields && isDraft(fields))),
          ),
          auditTime(TOUCH_DELAY_MS),
          map(() => null),
        ),
      settle: () => opened().store.idle(),
      fileOf: async (title) => {
        await opened().ready;
        const file = opened().files.index.holder(title)?.file;
        return file ? { path: file.path, home: file.source.home } : null;
      },
      restore: (fields, home) =>
        opened().change(async () => {
          const { store, shown } = opened();
          const { title } = fields;
          const { state, error } = await store.apply({
            title,
            fields,
            base: shown.get(title),
            home: home ?? undefined,
          });
          if (state !== 'saved' && error) throw RockpoolError.from(error);
        }),
    },
  };
}
