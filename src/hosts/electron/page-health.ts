import type { WebContents } from 'electron';
import { CrashCount } from '../../services/wikis/crash-count.ts';
import type { Desktop } from './electron-api.ts';
import { askWithButtons } from './system-dialogs.ts';

export interface PageAddress {
  /** Null for a window's own page. */
  workspaceId: string | null;
  windowId: string;
}

/** Electron may crash if a page is reloaded from inside the event that tells of its end. */
const reloadSoon = (contents: WebContents): void =>
  void setImmediate(() => contents.isDestroyed() || contents.reload());

function onCrash({ rockpool }: Desktop, contents: WebContents, listener: (reason: string) => void): void {
  contents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit') return;
    rockpool.logs.app('error', `The page ${contents.getURL()} ended: ${reason}`);
    listener(reason);
  });
}

/** With its own page gone, a window can show nothing, so the system's dialog asks. */
function watchWindowPage(desktop: Desktop, contents: WebContents, windowId: string): void {
  const { electron, rockpool } = desktop;
  const { t } = rockpool.preferences.translator;
  let crashes = new CrashCount();
  const ask = async (reason: string): Promise<void> => {
    const response = await askWithButtons(electron, {
      type: 'error',
      title: t('app.name'),
      message: t('health.windowCrashed', { reason }),
      buttons: [t('health.reload.button'), t('commands.names.quit')],
      defaultId: 0,
      cancelId: 0,
    });
    crashes = new CrashCount();
    // The user may yet call the quit off, for the sake of an unsaved edit.
    reloadSoon(contents);
    if (response === 1) electron.app.quit();
  };
  onCrash(desktop, contents, (reason) => {
    if (!crashes.add()) return void ask(reason);
    rockpool.windows.tellWindow(windowId, { type: 'show-error', error: { code: 'internal', details: { reason } } });
    reloadSoon(contents);
  });
}

/** Loads a page again when its process dies, until that has happened too often. */
export function watchPage(desktop: Desktop, contents: WebContents, { workspaceId, windowId }: PageAddress): void {
  if (workspaceId === null) return watchWindowPage(desktop, contents, windowId);
  const health = desktop.rockpool.views.healthOf({ workspaceId, windowId });
  health.adopt({ isExcused: () => !contents.isDestroyed() && contents.isDevToolsOpened() });
  onCrash(desktop, contents, (reason) => health.crashed(reason) && reloadSoon(contents));
}
