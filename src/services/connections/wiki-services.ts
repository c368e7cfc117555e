import { z } from 'zod';
import type { WikiContracts } from '../../contracts/wikis.ts';
import type { Services } from '../../ipc/contract.ts';
import type { Preferences } from '../preferences/preferences.ts';
import type { AppStore } from '../store/app-store.ts';
import { captureNote } from '../wikis/capture.ts';
import type { Wikis } from '../wikis/wikis.ts';
import type { Views } from '../windows/views.ts';
import type { Workspaces } from '../workspaces/workspaces.ts';
import { requireFlushed } from './workspace-services.ts';

const CAPTURE_DRAFT = 'capture-draft';

export interface WikiParts {
  store: AppStore;
  preferences: Preferences;
  workspaces: Workspaces;
  wikis: Wikis;
  views: Views;
}

export function wikiServices({ store, preferences, workspaces, wikis, views }: WikiParts): Services<WikiContracts> {
  return {
    wikis: {
      statuses$: () => wikis.statuses$,
      start: (id) => wikis.runner(id).start(),
      reload: async (id) => {
        await requireFlushed(views, workspaces.get(id));
        wikis.runner(id).reload();
      },
      note: (id, title) => wikis.of(id).notes.get(title),
      retryUnsaved: (id) => wikis.of(id).recovery.retryUnsaved(),
      settle: (id, settlement) => wikis.of(id).recovery.settle(settlement),
      trash: (id) => wikis.of(id).recovery.trash(),
      restore: (id, entry) => wikis.of(id).recovery.restore(entry),
      captureDraft: () => store.get(CAPTURE_DRAFT, z.string()) ?? '',
      setCaptureDraft: (text) => store.set(CAPTURE_DRAFT, text),
      capture: (id, text) => captureNote(wikis.of(id), text, preferences.values.captureTag),
    },
  };
}
