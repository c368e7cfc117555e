import { distinctUntilChanged, map, switchMap } from 'rxjs';
import { z } from 'zod';
import type { WikiContracts } from '../../contracts/wikis.ts';
import type { Services } from '../../ipc/contract.ts';
import type { Rockpool } from '../container.ts';
import { captureNote } from '../wikis/capture.ts';

const CAPTURE_DRAFT = 'capture-draft';

type WikiParts = Pick<Rockpool, 'store' | 'preferences' | 'wikis' | 'views'>;

export function wikiServices({ store, preferences, wikis, views }: WikiParts): Services<WikiContracts> {
  return {
    wikis: {
      statuses$: () => wikis.statuses$,
      start: (id) => wikis.runner(id).start(),
      reload: async (id, { isSafeMode, acceptsLoss }) => {
        const risk = acceptsLoss ? null : await views.riskOfClosing({ workspaceId: id });
        if (risk === null) wikis.runner(id).reload(isSafeMode);
        return risk;
      },
      // A page cannot load before its worker has, so its time starts anew with each turn that the worker takes.
      viewTrouble$: (workspaceId, windowId) =>
        wikis.runner(workspaceId).status$.pipe(
          map(({ generation, phase, isStuck }) => [generation, phase, isStuck].join()),
          distinctUntilChanged(),
          switchMap(() => views.healthOf({ workspaceId, windowId }).watch$()),
        ),
      note: (id, title) => wikis.of(id).notes.get(title),
      retryUnsaved: (id) => {
        for (const view of views.open) if (view.workspaceId === id) views.send(view, { type: 'retry-unsaved' });
        return wikis.of(id).recovery.retryUnsaved();
      },
      settle: (id, settlement) => wikis.of(id).recovery.settle(settlement),
      codeChanges: (id, fingerprint) => wikis.of(id).code.changes(fingerprint),
      answerCode: (id, answer) => wikis.of(id).code.answer(answer),
      trash: (id) => wikis.of(id).recovery.trash(),
      restore: (id, entry) => wikis.of(id).recovery.restore(entry),
      captureDraft: () => store.get(CAPTURE_DRAFT, z.string()) ?? '',
      setCaptureDraft: (text) => store.set(CAPTURE_DRAFT, text),
      capture: (id, text) => captureNote(wikis.of(id), text, preferences.values.captureTag),
    },
  };
}
