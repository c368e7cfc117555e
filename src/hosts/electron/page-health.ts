import type { WebContents } from 'electron';
import type { Desktop } from './electron-api.ts';

const RELOADS = { most: 3, withinMs: 60_000 };

export interface PageAddress {
  /** Null for a window's own page. */
  workspaceId: string | null;
  windowId: string;
}

/** Loads a page again when its process dies. */
export function watchPage({ rockpool }: Desktop, contents: WebContents, { windowId }: PageAddress): void {
  let deaths: number[] = [];
  contents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit') return;
    rockpool.logs.app('error', `The page ${contents.getURL()} ended: ${reason}`);
    rockpool.windows.tellWindow(windowId, { type: 'show-error', error: { code: 'internal', details: { reason } } });
    deaths = [...deaths.filter((at) => at > Date.now() - RELOADS.withinMs), Date.now()];
    // Electron may crash if a page is reloaded from inside this event.
    if (deaths.length <= RELOADS.most) setImmediate(() => contents.isDestroyed() || contents.reload());
  });
}
