import type { WebContents } from 'electron';
import { writeFile } from 'node:fs/promises';
import { causeOf } from '../../domain/errors.ts';
import type { Desktop } from './electron-api.ts';
import { askWhereToSave } from './system-dialogs.ts';

/** With no printer Electron shows nothing at all, so the page is then offered as a PDF, as a browser would. */
export async function printPage(
  { electron, rockpool }: Desktop,
  contents: WebContents,
  windowId: string,
): Promise<void> {
  if ((await contents.getPrintersAsync()).length > 0) return contents.print();
  const title = rockpool.preferences.translator.t('app.saveAsPdf');
  const path = await askWhereToSave(electron, { title, defaultPath: 'wiki.pdf' });
  try {
    if (path) await writeFile(path, await contents.printToPDF({}));
  } catch (error) {
    const details = { path, cause: causeOf(error) };
    rockpool.windows.tellWindow(windowId, { type: 'show-error', error: { code: 'write-failed', details } });
  }
}
