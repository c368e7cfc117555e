import { Subject } from 'rxjs';
import { windowQuery, type WindowRequest } from '../../domain/window-kinds.ts';
import { onClosing } from '../../services/windows/close-policy.ts';
import { AppWindow, type WindowSurroundings } from './app-window.ts';
import type { Desktop } from './electron-api.ts';
import { Keyboard } from './keyboard.ts';
import { PageHost } from './pages.ts';
import { askWithButtons } from './system-dialogs.ts';

/** The longest that a window which is put away waits for the one before it to become active. */
const HANDOVER_MS = 2500;

/** The app's windows: which are open, which has the keyboard, and what closing one does. */
export class DesktopWindows {
  readonly keyboard: Keyboard;
  /** Whether one of them is the active window, each time that may have changed. */
  readonly isActive$ = new Subject<boolean>();
  readonly #desktop: Desktop;
  readonly #surroundings: WindowSurroundings;
  readonly #open = new Map<string, AppWindow>();
  /** For a small window, the window of the app that was active when it was called up. */
  readonly #cameFrom = new WeakMap<AppWindow, AppWindow | undefined>();
  /** The windows that are about to be hidden, each with the function that calls it off. */
  readonly #leaving = new Map<AppWindow, () => void>();

  constructor(desktop: Desktop) {
    this.#desktop = desktop;
    const keyboard = (this.keyboard = new Keyboard(desktop));
    this.#surroundings = { desktop, pages: new PageHost(desktop), keyboard, hide: (window) => this.#hide(window) };
    desktop.rockpool.preferences.watch$('miniAlwaysOnTop').subscribe((isOnTop) => {
      this.#open.get(windowQuery({ kind: 'mini' }))?.native.setAlwaysOnTop(isOnTop);
    });
    desktop.electron.nativeTheme.on('updated', () => this.#open.forEach((window) => window.paint()));
  }

  get focused(): AppWindow | undefined {
    return this.#open.values().find(({ native }) => !native.isDestroyed() && native.isFocused());
  }

  show(request: WindowRequest, fromWindow?: string): void {
    const before = this.#open.get(fromWindow ?? '') ?? this.focused;
    const window = this.#open.get(windowQuery(request)) ?? this.#create(request);
    const { native } = window;
    this.#leaving.get(window)?.();
    if (window !== before) this.#cameFrom.set(window, before);
    // What is typed from now on is for this window, although the system takes a moment to make it the active one.
    if (window !== before && (before || window.isSmall)) this.keyboard.router.holdFor(window);
    if (native.isMinimized()) native.restore();
    const activate = (): void => {
      if (native.isDestroyed()) return;
      native.show();
      native.focus();
    };
    if (!this.focused) return activate();
    if (!native.isVisible()) native.showInactive();
    this.keyboard.switchInPause(activate);
  }

  toggle(request: WindowRequest, fromWindow?: string): void {
    const window = this.#open.get(windowQuery(request));
    if (window && isOnScreen(window) && !this.#leaving.has(window)) this.#hide(window);
    else this.show(request, fromWindow);
  }

  saveBounds(): void {
    for (const window of this.#open.values()) window.saveBounds();
  }

  /** Whether the views of a window, or of all, may go: they have saved everything, or the user gives up on that. */
  async mayClose(windowId?: string): Promise<boolean> {
    const { electron, rockpool } = this.#desktop;
    // A view does nothing while its `prompt()` is open.
    rockpool.questions.cancel(windowId);
    const risk = await rockpool.views.riskOfClosing({ windowId });
    if (risk === null) return true;
    const { t } = rockpool.preferences.translator;
    const [message, goOn] =
      risk === 'unsaved'
        ? [t('app.closeUnsaved.message'), t('app.closeUnsaved.discard')]
        : [t('app.closeUnsaved.silent'), t('app.close')];
    const buttons = [t('app.closeUnsaved.wait'), goOn];
    const question = {
      type: 'warning' as const,
      title: t('app.name'),
      message,
      buttons,
      defaultId: 0,
      cancelId: 0,
    };
    return (await askWithButtons(electron, question)) === 1;
  }

  #create(request: WindowRequest): AppWindow {
    const window = new AppWindow(this.#surroundings, request);
    const { id, native } = window;
    this.#open.set(id, window);
    native.on('focus', () => {
      this.keyboard.router.activated(id);
      this.isActive$.next(true);
    });
    native.on('blur', () => setImmediate(() => this.isActive$.next(this.focused !== undefined)));
    native.on('close', (event) => {
      event.preventDefault();
      void this.#close(window);
    });
    // Windows sends no `before-quit` when the user logs out.
    native.on('query-session-end', (event) => {
      event.preventDefault();
      this.#desktop.electron.app.quit();
    });
    native.on('closed', () => {
      this.#open.delete(id);
      this.keyboard.router.forget(id);
      this.isActive$.next(this.focused !== undefined);
    });
    return window;
  }

  /** The keyboard goes back first, since keys that come while no window is active reach nobody. */
  #hide(window: AppWindow): void {
    const { router } = this.keyboard;
    const before = this.#cameFrom.get(window);
    const hasKeyboard = this.focused === window || this.focused === before;
    if (!window.isSmall || !before || !isOnScreen(before) || !hasKeyboard) {
      router.forget(window.id);
      return window.native.hide();
    }
    this.#leaving.get(window)?.();
    const callOff = (): void => {
      clearTimeout(timer);
      before.native.off('focus', finish);
      this.#leaving.delete(window);
    };
    const finish = (): void => {
      callOff();
      if (!window.native.isDestroyed()) window.native.hide();
    };
    this.#leaving.set(window, callOff);
    router.holdFor(before);
    const timer = setTimeout(finish, HANDOVER_MS);
    before.native.on('focus', finish);
    this.keyboard.switchInPause(() =>
      this.focused === window && isOnScreen(before) ? before.native.focus() : finish(),
    );
  }

  async #close(window: AppWindow): Promise<void> {
    const { electron, rockpool, launch } = this.#desktop;
    this.saveBounds();
    const outcome = onClosing({
      kind: window.request.kind,
      closeToTray: rockpool.preferences.values.closeToTray,
      outlivesWindows: launch.platform === 'darwin',
      others: [...this.#open.values()]
        .filter((other) => other !== window && (other.native.isVisible() || other.native.isMinimized()))
        .map(({ request }) => request.kind),
    });
    if (outcome === 'hide') this.#hide(window);
    else if (outcome === 'quit') electron.app.quit();
    else if ((await this.mayClose(window.id)) && !window.native.isDestroyed()) window.native.destroy();
  }
}

const isOnScreen = ({ native }: AppWindow): boolean =>
  !native.isDestroyed() && native.isVisible() && !native.isMinimized();
