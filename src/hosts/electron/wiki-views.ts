import type { BrowserWindow, WebContentsView } from 'electron';
import type { ViewPlacement } from '../../contracts/windows.ts';
import type { Desktop } from './electron-api.ts';
import { homeOf, type PageHost } from './pages.ts';

/** The wiki views that lie over one window's page, kept as that page says. */
export class WikiViews {
  readonly #desktop: Desktop;
  readonly #pages: PageHost;
  readonly #window: BrowserWindow;
  readonly #windowId: string;
  readonly #views = new Map<string, { view: WebContentsView; generation: number }>();
  #shown: string | null = null;
  #lastFocus: 'view' | 'page' = 'view';
  #hadFocus: 'view' | 'page' = 'view';

  constructor(desktop: Desktop, pages: PageHost, window: BrowserWindow, windowId: string) {
    this.#desktop = desktop;
    this.#pages = pages;
    this.#window = window;
    this.#windowId = windowId;
    // When a window comes back, Electron gives the keyboard to its own page, whichever part had it.
    window.on('blur', () => (this.#hadFocus = this.#lastFocus));
    window.on('focus', () => this.focus(this.#hadFocus));
    window.webContents.on('focus', () => (this.#lastFocus = 'page'));
  }

  place({ views, shown, bounds, zoom }: ViewPlacement): void {
    for (const [id, { generation }] of this.#views) {
      if (!views.some((wanted) => wanted.workspaceId === id && wanted.generation === generation)) this.#close(id);
    }
    for (const { workspaceId, generation } of views) {
      const view = this.#views.get(workspaceId)?.view ?? this.#open(workspaceId, generation);
      view.setBounds(bounds);
      view.setVisible(workspaceId === shown);
      view.webContents.setZoomFactor(zoom);
    }
    if (shown === this.#shown) return;
    this.#shown = shown;
    this.focus('view');
  }

  /** Gives the keyboard to the view that is showing, or to the window's own page. */
  focus(part: 'view' | 'page'): void {
    const view = part === 'view' ? this.#views.get(this.#shown ?? '')?.view : undefined;
    if (this.#window.isFocused()) (view ?? this.#window).webContents.focus();
  }

  /** Electron does not close a view's page with its window. */
  closeAll(): void {
    for (const id of this.#views.keys()) this.#close(id);
  }

  #open(workspaceId: string, generation: number): WebContentsView {
    const { electron, rockpool } = this.#desktop;
    const windowId = this.#windowId;
    const view = new electron.WebContentsView({ webPreferences: this.#pages.webPreferences(workspaceId) });
    view.setBackgroundColor('#00000000');
    this.#pages.adopt(view.webContents, workspaceId, windowId, (channel) =>
      rockpool.workspaces.find(workspaceId)
        ? rockpool.connections.view(channel, { workspaceId, windowId })
        : channel.close(),
    );
    view.webContents.on('focus', () => (this.#lastFocus = 'view'));
    view.webContents.on('did-navigate', () => view.webContents.setZoomFactor(rockpool.preferences.values.zoom));
    this.#window.contentView.addChildView(view);
    view.webContents.loadURL(homeOf(workspaceId)).catch(() => undefined);
    this.#views.set(workspaceId, { view, generation });
    return view;
  }

  #close(workspaceId: string): void {
    const view = this.#views.get(workspaceId)?.view;
    this.#views.delete(workspaceId);
    if (view && !this.#window.isDestroyed()) this.#window.contentView.removeChildView(view);
    view?.webContents.close();
  }
}
