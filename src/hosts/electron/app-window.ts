import type { BaseWindow, WebContents, WebContentsView } from 'electron';
import { join } from 'node:path';
import { BehaviorSubject } from 'rxjs';
import type { ViewPlacement, WindowPart } from '../../contracts/windows.ts';
import { COLOURS } from '../../domain/colours.ts';
import type { Role } from '../../domain/menus.ts';
import { windowQuery, WINDOW_SIZES, type WindowRequest } from '../../domain/window-kinds.ts';
import type { HostWindow } from '../../services/host.ts';
import type { KeyTarget } from '../../services/windows/key-router.ts';
import type { Desktop } from './electron-api.ts';
import type { Keyboard, Pressed } from './keyboard.ts';
import { performIn } from './native-menu.ts';
import { pageTurn } from './page-turn.ts';
import type { PageHost } from './pages.ts';
import { homeOf } from './sessions.ts';
import { WikiViews } from './wiki-views.ts';

const CLEAR = '#00000000';

export interface WindowSurroundings {
  desktop: Desktop;
  pages: PageHost;
  keyboard: Keyboard;
  hide(window: AppWindow): void;
}

/**
 * One window of the app: its own page, and the wiki views that lie in a hole in that page. The page is a view as well,
 * so that it can be raised over the wiki while it shows a dialog or a menu.
 */
export class AppWindow implements KeyTarget<Pressed> {
  /** The query of its page. */
  readonly id: string;
  readonly request: WindowRequest;
  readonly native: BaseWindow;
  readonly #around: WindowSurroundings;
  readonly #page: WebContentsView;
  readonly #views: WikiViews;
  readonly #isFullScreen$ = new BehaviorSubject(false);
  #wantedPart: WindowPart = 'view';
  #isCovered = false;
  /** False until the focus that Electron gives out as the window becomes active, which is not the user's choice, is over. */
  #isSettled = false;

  constructor(around: WindowSurroundings, request: WindowRequest) {
    const { desktop, pages, keyboard } = around;
    this.#around = around;
    this.request = request;
    this.id = windowQuery(request);
    this.native = this.#createNative();
    const createView = (workspaceId: string | null): WebContentsView => {
      const view = new desktop.electron.WebContentsView({ webPreferences: pages.webPreferences(workspaceId) });
      view.setBackgroundColor(CLEAR);
      keyboard.watch(view.webContents, this);
      view.webContents.on('focus', () => this.#isSettled && this.#noteFocus(view));
      view.webContents.on('input-event', (_event, { type }) => {
        if (type === 'mouseDown') this.#noteFocus(view);
        if (type === 'mouseUp' && workspaceId === null) keyboard.router.clicked(this);
      });
      return view;
    };
    this.#page = createView(null);
    this.#views = new WikiViews(desktop, pages, this.native, this.id, createView);

    const { webContents } = this.#page;
    const handle = this.#handle();
    pages.adopt(this.#page, null, this.id, (channel) => desktop.rockpool.connections.window(channel, handle));
    webContents.on('page-title-updated', (_event, title) => this.native.setTitle(title));
    this.native.contentView.addChildView(this.#page);
    this.native.contentView.on('bounds-changed', () => this.#layOut());
    this.native.on('enter-full-screen', () => this.#isFullScreen$.next(true));
    this.native.on('leave-full-screen', () => {
      this.#isFullScreen$.next(false);
      this.#views.leaveFullScreen();
    });
    this.native.on('blur', () => (this.#isSettled = false));
    this.native.on('focus', () => {
      // At once, since a key is dropped while no page has the keyboard, and again once Electron has had its say.
      this.#giveKeyboard();
      setImmediate(() => {
        this.#giveKeyboard();
        this.#isSettled = true;
      });
    });
    // The window of a single note, from which a question may come, could hide this one.
    const asking = desktop.rockpool.questions.current$(this.id).subscribe((question) => {
      if (question && desktop.electron.BaseWindow.getFocusedWindow()) this.native.show();
    });
    const readying = desktop.rockpool.views.ready$.subscribe(() => keyboard.router.resume(this));
    // Electron does not close a view's page with its window.
    this.native.on('closed', () => {
      asking.unsubscribe();
      readying.unsubscribe();
      this.#views.closeAll();
      webContents.close();
    });
    this.#layOut();
    this.#openFirstView();
    const address = `${homeOf(null)}?${this.id}`;
    if (request.kind === 'main') pages.holdBack(address, pageTurn(desktop, this.#views.shown?.workspaceId));
    webContents.loadURL(address).catch(() => undefined);
    this.#giveKeyboard();
  }

  get isSmall(): boolean {
    return this.request.kind === 'mini' || this.request.kind === 'capture';
  }

  get recordsShortcuts(): boolean {
    return this.request.kind === 'preferences';
  }

  get part(): WindowPart {
    return this.#views.shown && !this.#isCovered ? this.#wantedPart : 'page';
  }

  get view(): KeyTarget<Pressed>['view'] {
    return this.#views.shown;
  }

  /** The page that has the keyboard, or gets it when the window is next active. */
  get contents(): WebContents {
    return ((this.part === 'view' && this.#views.shown?.view) || this.#page).webContents;
  }

  settle(part: WindowPart, round: number): void {
    const { windows, views } = this.#around.desktop.rockpool;
    const workspaceId = this.#views.shown?.workspaceId;
    if (part === 'page' || workspaceId === undefined) windows.tellWindow(this.id, { type: 'settle', round });
    else views.send({ workspaceId, windowId: this.id }, { type: 'settle', round });
  }

  press(key: Pressed): void {
    if (this.native.isDestroyed()) return;
    this.#giveKeyboard();
    this.#around.keyboard.replay(key, this.contents);
  }

  focus(part: WindowPart): void {
    this.#wantedPart = part;
    if (part === 'page') this.#views.leaveFullScreen();
    this.#giveKeyboard();
  }

  saveBounds(): void {
    const { windows } = this.#around.desktop.rockpool;
    windows.saveBounds(this.request, { ...this.native.getNormalBounds(), isMaximized: this.native.isMaximized() });
    const bounds = this.#views.shown?.view.getBounds();
    if (!bounds || this.#isFullScreen$.value) return;
    const { width, height } = this.native.contentView.getBounds();
    const [right, bottom] = [width - bounds.x - bounds.width, height - bounds.y - bounds.height];
    windows.saveMargins(this.request, { left: bounds.x, top: bounds.y, right, bottom });
  }

  /** Shows where no page has drawn yet. */
  paint(): void {
    this.native.setBackgroundColor(this.#pageColour());
  }

  get #drawsMenus(): boolean {
    return this.#around.desktop.launch.platform === 'linux';
  }

  #perform(role: Role): void {
    if (role === 'close') this.native.close();
    else if (role === 'hide') this.#around.hide(this);
    else if (role === 'togglefullscreen') this.native.setFullScreen(!this.native.isFullScreen());
    else performIn(this.contents, role);
  }

  #pageColour(): string {
    return COLOURS[this.#around.desktop.electron.nativeTheme.shouldUseDarkColors ? 'dark' : 'light'].page;
  }

  #createNative(): BaseWindow {
    const { electron, rockpool, launch } = this.#around.desktop;
    const { kind } = this.request;
    const screens = electron.screen.getAllDisplays().map(({ workArea }) => workArea);
    const { isMaximized, ...bounds } = rockpool.windows.boundsFor(this.request, screens);
    const native = new electron.BaseWindow({
      ...bounds,
      show: false,
      minWidth: WINDOW_SIZES.mini.width,
      minHeight: WINDOW_SIZES.capture.height,
      icon: join(launch.build, 'renderer', 'icon.png'),
      backgroundColor: this.#pageColour(),
      alwaysOnTop: kind === 'capture' || (kind === 'mini' && rockpool.preferences.values.miniAlwaysOnTop),
      skipTaskbar: this.isSmall,
      autoHideMenuBar: !this.#drawsMenus && (this.isSmall || kind === 'preferences'),
    });
    // The hidden bar's shortcuts still work.
    if (this.#drawsMenus) native.setMenuBarVisibility(false);
    if (isMaximized) native.maximize();
    return native;
  }

  #handle(): HostWindow {
    const { electron, launch, rockpool } = this.#around.desktop;
    return {
      id: this.id,
      kind: this.request.kind,
      isFullScreen$: this.#isFullScreen$,
      drawsMenus: this.#drawsMenus,
      perform: (role) => this.#perform(role),
      hide: () => this.#around.hide(this),
      placeViews: (placement) => this.#place(placement),
      focus: (part) => this.focus(part),
      refocus: () => {
        if (launch.platform !== 'win32') return;
        this.native.blur();
        this.native.focus();
      },
      pickPath: async (extensions) => {
        const { t } = rockpool.preferences.translator;
        const filters = [{ name: extensions.join(', '), extensions }];
        const { filePaths } = await electron.dialog.showOpenDialog(
          this.native,
          extensions.length > 0
            ? { title: t('workspaces.picker.fileTitle'), properties: ['openFile'], filters }
            : { title: t('workspaces.picker.title'), properties: ['openDirectory', 'createDirectory'] },
        );
        return filePaths[0] ?? null;
      },
    };
  }

  /** Places a view as the window's page is going to ask, so that the view need not wait for it. */
  #openFirstView(): void {
    const { preferences, wikis, windows } = this.#around.desktop.rockpool;
    const workspaceId = windows.firstWorkspace(this.request);
    if (workspaceId === undefined) return;
    const { left, top, right, bottom } = windows.marginsFor(this.request) ?? { left: 0, top: 0, right: 0, bottom: 0 };
    const { width, height } = this.native.contentView.getBounds();
    this.#views.place({
      views: [{ workspaceId, generation: wikis.runner(workspaceId).status.generation }],
      shown: workspaceId,
      isCovered: false,
      bounds: { x: left, y: top, width: Math.max(width - left - right, 0), height: Math.max(height - top - bottom, 0) },
      zoom: preferences.values.zoom,
    });
  }

  #place(placement: ViewPlacement): void {
    if (this.native.isDestroyed()) return;
    if (placement.shown !== (this.#views.shown?.workspaceId ?? null)) this.#wantedPart = 'view';
    this.#isCovered = placement.isCovered;
    this.#views.place(placement);
    // Adding a child again only moves it.
    const { contentView } = this.native;
    const level = this.#isCovered ? contentView.children.length - 1 : 0;
    if (contentView.children[level] !== this.#page) contentView.addChildView(this.#page, level);
    this.#giveKeyboard();
  }

  #layOut(): void {
    const { width, height } = this.native.contentView.getBounds();
    this.#page.setBounds({ x: 0, y: 0, width, height });
    this.#views.layOut();
  }

  #giveKeyboard(): void {
    // Focusing a page activates its window too, which must not happen behind the user's back.
    const isActive =
      !this.native.isDestroyed() && this.native.isFocused() && !this.#around.keyboard.router.isLeaving(this.id);
    if (isActive && !this.contents.isFocused()) this.contents.focus();
    this.#around.keyboard.router.resume(this);
  }

  /** A click, or Tab, has moved the keyboard. */
  #noteFocus(view: WebContentsView): void {
    const isPage = view === this.#page;
    if (!isPage && (this.#isCovered || view !== this.#views.shown?.view)) {
      return void setImmediate(() => this.#giveKeyboard());
    }
    if (!isPage) this.#around.desktop.rockpool.windows.tellWindow(this.id, { type: 'keyboard-left' });
    if (this.#views.shown && !this.#isCovered) this.#wantedPart = isPage ? 'page' : 'view';
  }
}
