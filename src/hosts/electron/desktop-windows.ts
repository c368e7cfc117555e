import type { BrowserWindow } from 'electron';
import { join } from 'node:path';
import { windowQuery, WINDOW_SIZES, type WindowKind, type WindowRequest } from '../../domain/window-kinds.ts';
import { COLOURS } from '../../domain/colours.ts';
import type { HostWindow } from '../../services/host.ts';
import { onClosing } from '../../services/windows/close-policy.ts';
import type { Desktop } from './electron-api.ts';
import { homeOf, PageHost } from './pages.ts';
import { WikiViews } from './wiki-views.ts';

/** The app's windows. A window's id is the query of its page. */
export class DesktopWindows {
  readonly #desktop: Desktop;
  readonly #pages: PageHost;
  readonly #open = new Map<string, { window: BrowserWindow; request: WindowRequest }>();

  constructor(desktop: Desktop) {
    this.#desktop = desktop;
    this.#pages = new PageHost(desktop);
    desktop.rockpool.preferences.watch$('miniAlwaysOnTop').subscribe((isOnTop) => {
      this.#open.get(windowQuery({ kind: 'mini' }))?.window.setAlwaysOnTop(isOnTop);
    });
  }

  get focusedId(): string | undefined {
    return [...this.#open].find(([, { window }]) => window.isFocused())?.[0];
  }

  show(request: WindowRequest): void {
    const window = this.#open.get(windowQuery(request))?.window ?? this.#create(request);
    if (window.isMinimized()) window.restore();
    window.show();
    window.focus();
  }

  toggle(request: WindowRequest): void {
    const window = this.#open.get(windowQuery(request))?.window;
    if (window?.isVisible() && !window.isMinimized()) window.hide();
    else this.show(request);
  }

  saveBounds(): void {
    for (const { window, request } of this.#open.values()) {
      this.#desktop.rockpool.windows.saveBounds(request, {
        ...window.getNormalBounds(),
        isMaximized: window.isMaximized(),
      });
    }
  }

  /** Whether the views of a window, or of all, may go: they have saved everything, or the user gives up on that. */
  async mayClose(windowId?: string): Promise<boolean> {
    const { electron, rockpool } = this.#desktop;
    if (await rockpool.views.flush({ windowId })) return true;
    const { t } = rockpool.preferences.translator;
    const buttons = [t('app.closeUnsaved.wait'), t('app.closeUnsaved.discard')];
    const question = {
      type: 'warning' as const,
      message: t('app.closeUnsaved.message'),
      buttons,
      defaultId: 0,
      cancelId: 0,
    };
    return (await electron.dialog.showMessageBox(question)).response === 1;
  }

  #create(request: WindowRequest): BrowserWindow {
    const { electron, rockpool, launch } = this.#desktop;
    const { kind } = request;
    const id = windowQuery(request);
    const screens = electron.screen.getAllDisplays().map(({ workArea }) => workArea);
    const { isMaximized, ...bounds } = rockpool.windows.boundsFor(request, screens);
    const isSmall = kind === 'mini' || kind === 'capture';
    const window = new electron.BrowserWindow({
      ...bounds,
      minWidth: WINDOW_SIZES.mini.width,
      minHeight: WINDOW_SIZES.capture.height,
      icon: join(launch.build, 'renderer', 'icon.png'),
      backgroundColor: COLOURS[electron.nativeTheme.shouldUseDarkColors ? 'dark' : 'light'].page,
      alwaysOnTop: kind === 'capture' || (kind === 'mini' && rockpool.preferences.values.miniAlwaysOnTop),
      skipTaskbar: isSmall,
      autoHideMenuBar: isSmall || kind === 'preferences',
      webPreferences: this.#pages.webPreferences(null),
    });
    if (isMaximized) window.maximize();
    this.#open.set(id, { window, request });

    const views = new WikiViews(this.#desktop, this.#pages, window, id);
    const handle: HostWindow = {
      id,
      kind,
      hide: () => window.hide(),
      placeViews: (placement) => views.place(placement),
      focus: (part) => views.focus(part),
      refocus: () => {
        if (launch.platform !== 'win32') return;
        window.blur();
        window.focus();
      },
      pickPath: async (extensions) => {
        const filters = [{ name: extensions.join(', '), extensions }];
        const { filePaths } = await electron.dialog.showOpenDialog(
          window,
          extensions.length > 0
            ? { properties: ['openFile'], filters }
            : { properties: ['openDirectory', 'createDirectory'] },
        );
        return filePaths[0] ?? null;
      },
    };
    this.#pages.adopt(window.webContents, null, id, (channel) => rockpool.connections.window(channel, handle));
    window.on('close', (event) => {
      event.preventDefault();
      void this.#close(id, kind, window);
    });
    // Windows sends no `before-quit` when the user logs out.
    window.on('query-session-end', (event) => {
      event.preventDefault();
      electron.app.quit();
    });
    window.on('closed', () => {
      this.#open.delete(id);
      views.closeAll();
    });
    window.loadURL(`${homeOf(null)}?${id}`).catch(() => undefined);
    return window;
  }

  async #close(id: string, kind: WindowKind, window: BrowserWindow): Promise<void> {
    const { electron, rockpool, launch } = this.#desktop;
    this.saveBounds();
    const outcome = onClosing({
      kind,
      closeToTray: rockpool.preferences.values.closeToTray,
      outlivesWindows: launch.platform === 'darwin',
      others: [...this.#open.values()]
        .filter((other) => other.window !== window && (other.window.isVisible() || other.window.isMinimized()))
        .map(({ request }) => request.kind),
    });
    if (outcome === 'hide') window.hide();
    else if (outcome === 'quit') electron.app.quit();
    else if ((await this.mayClose(id)) && !window.isDestroyed()) window.destroy();
  }
}
