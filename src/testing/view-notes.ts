import type { WorkerContracts } from '../contracts/worker.ts';
import type { Fields } from '../domain/fields.ts';
import { notesInSegment } from '../domain/segment.ts';
import type { Remote } from '../ipc/contract.ts';
import { gatherNotes } from '../wiki-view/sync/fetch-wiki.ts';

/** The notes that a view would start with now. */
export async function viewNotes(view: Remote<WorkerContracts['view']>): Promise<Fields[]> {
  return gatherNotes(await view.boot(), async (id) => notesInSegment((await view.segment(id)) ?? new Uint8Array()));
}
