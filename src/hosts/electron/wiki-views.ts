import type { BaseWindow, WebContentsView } from 'electron';
import type { Bounds, ViewPlacement } from '../../contracts/windows.ts';
import type { Desktop } from './electron-api.ts';
import type { PageHost } from './pages.ts';
import { homeOf } from './sessions.ts';

interface WikiView {
  workspaceId: string;
  view: WebContentsView;
  generation: number;
  readonly isLoading: boolean;
  /** Whether its page, or a video in it, has asked for the whole screen. */
  fillsScreen: boolean;
}

/** The wiki views of one window, kept as that window's page says. */
export class WikiViews {
  readonly #desktop: Desktop;
  readonly #pages: PageHost;
  readonly #window: BaseWindow;
  readonly #windowId: string;
  readonly #createView: (workspaceId: string) => WebContentsView;
  readonly #views = new Map<string, WikiView>();
  #shown: string | null = null;
  #bounds: Bounds = { x: 0, y: 0, width: 0, height: 0 };

  constructor(
    desktop: Desktop,
    pages: PageHost,
    window: BaseWindow,
    windowId: string,
    createView: (workspaceId: string) => WebContentsView,
  ) {
    this.#desktop = desktop;
    this.#pages = pages;
    this.#window = window;
    this.#windowId = windowId;
    this.#createView = createView;
  }

  get shown(): WikiView | undefined {
    return this.#views.get(this.#shown ?? '');
  }

  place({ views, shown, bounds, zoom }: ViewPlacement): void {
    if (shown !== this.#shown) this.leaveFullScreen();
    this.#shown = shown;
    this.#bounds = bounds;
    for (const [id, { generation }] of this.#views) {
      if (!views.some((wanted) => wanted.workspaceId === id && wanted.generation === generation)) this.#close(id);
    }
    for (const { workspaceId, generation } of views) {
      const { view } = this.#views.get(workspaceId) ?? this.#open(workspaceId, generation);
      view.setVisible(workspaceId === shown);
      view.webContents.setZoomFactor(zoom);
    }
    this.layOut();
  }

  layOut(): void {
    const whole = { ...this.#window.contentView.getBounds(), x: 0, y: 0 };
    for (const { view, fillsScreen } of this.#views.values()) view.setBounds(fillsScreen ? whole : this.#bounds);
  }

  /** Electron does not tell a page that has the whole screen when its window no longer has. */
  leaveFullScreen(): void {
    for (const one of this.#views.values().filter(({ fillsScreen }) => fillsScreen)) {
      one.fillsScreen = false;
      one.view.webContents.executeJavaScript('document.exitFullscreen()').catch(() => undefined);
      this.layOut();
    }
  }

  closeAll(): void {
    for (const id of this.#views.keys()) this.#close(id);
  }

  #open(workspaceId: string, generation: number): WikiView {
    const { rockpool } = this.#desktop;
    const windowId = this.#windowId;
    const view = this.#createView(workspaceId);
    const opened = {
      workspaceId,
      view,
      generation,
      fillsScreen: false,
      get isLoading() {
        return !rockpool.views.isReady({ workspaceId, windowId });
      },
    };
    const { webContents } = view;
    this.#pages.adopt(view, workspaceId, windowId, (channel) =>
      rockpool.workspaces.find(workspaceId)
        ? rockpool.connections.view(channel, { workspaceId, windowId })
        : channel.close(),
    );
    const fillScreen = (isOn: boolean): void => {
      opened.fillsScreen = isOn;
      this.layOut();
    };
    webContents.on('enter-html-full-screen', () => fillScreen(true));
    webContents.on('leave-html-full-screen', () => fillScreen(false));
    webContents.on('did-navigate', () => webContents.setZoomFactor(rockpool.preferences.values.zoom));
    webContents.on('zoom-changed', (_event, way) => rockpool.commands.run(way === 'in' ? 'zoomIn' : 'zoomOut'));
    this.#views.set(workspaceId, opened);
    this.#window.contentView.addChildView(view);
    webContents.loadURL(homeOf(workspaceId)).catch(() => undefined);
    return opened;
  }

  #close(workspaceId: string): void {
    const view = this.#views.get(workspaceId)?.view;
    this.#views.delete(workspaceId);
    if (view && !this.#window.isDestroyed()) this.#window.contentView.removeChildView(view);
    view?.webContents.close();
  }
}
