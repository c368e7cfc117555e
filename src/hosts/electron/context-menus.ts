import type { ContextMenuParams, WebContents } from 'electron';
import { contextMenu } from '../../domain/context-menu.ts';
import type { LinkSource } from '../../services/links/links.ts';
import type { Desktop } from './electron-api.ts';
import { act, nativeMenu } from './native-menu.ts';

/** A drawn menu cannot reach out of its window. */
const ENTRY_PIXELS = 44;

export interface ClickedPage extends LinkSource {
  contents: WebContents;
  follow: (url: string) => void;
  /** Its place in its window, if that window has a page of the app's own. */
  origin?: () => Electron.Rectangle;
}

/** On Linux a native menu has the system's colours, so the window draws the menu while the app has a theme of its own. */
export async function showContextMenu(desktop: Desktop, page: ClickedPage, clicked: ContextMenuParams): Promise<void> {
  const { preferences, questions } = desktop.rockpool;
  const { platform } = desktop.launch;
  const { spellcheck, downloadDictionaries, theme } = preferences.values;
  const { workspaceId, windowId, contents, follow } = page;
  const lacksDictionary = platform !== 'darwin' && spellcheck && !downloadDictionaries;
  const items = contextMenu(preferences.translator.t, clicked, { workspaceId, lacksDictionary });
  if (items.length === 0) return;
  const owner = { windowId: () => windowId, contents: () => contents, follow };
  // A question that is open would have to be answered before a drawn menu could show.
  const origin = platform === 'linux' && theme !== 'system' && !questions.isAsking(windowId) && page.origin?.();
  if (!origin || origin.height < items.length * ENTRY_PIXELS)
    return nativeMenu(desktop, owner, items).popup({ frame: clicked.frame ?? undefined });

  const at = { left: origin.x + clicked.x, top: origin.y + clicked.y };
  const chosen = items[Number((await questions.ask(windowId, { type: 'menu', items, at })) ?? -1)];
  if (chosen && chosen !== 'separator' && !contents.isDestroyed()) act(desktop, owner, chosen.action);
}
