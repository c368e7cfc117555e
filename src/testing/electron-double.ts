// A stand-in for Electron that records what the host does. It is typed by Electron's own typings, so a member that
// Electron does not have, or has in another shape, fails the type check.
import { EventEmitter } from 'node:events';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { vi } from 'vitest';
import type { ElectronApi } from '../hosts/electron/electron-api.ts';
import { PORT_REQUEST } from '../ipc/messages.ts';

/** An event emitter with some of T's members. */
const partOf = <T>(members: Partial<T>): T & EventEmitter =>
  Object.assign(new EventEmitter(), members) as T & EventEmitter;
const constructorOf = <C extends new (...args: never[]) => unknown>(
  make: (...args: ConstructorParameters<C>) => InstanceType<C>,
): C =>
  function (...args: ConstructorParameters<C>) {
    return make(...args);
  } as unknown as C;

export interface FakePage {
  contents: Electron.WebContents & EventEmitter;
  preferences: Electron.WebPreferences | undefined;
  url: string;
  isVisible: boolean;
  isClosed: boolean;
  bounds?: Electron.Rectangle;
  openWindow?: Parameters<Electron.WebContents['setWindowOpenHandler']>[0];
  /** Does what the preload script does, from a frame at `url`. Gives the page's end of the line. */
  requestPort(url?: string): MessagePort;
}

export interface Recorded {
  windows: (FakePage & {
    window: Electron.BrowserWindow & EventEmitter;
    options: Electron.BrowserWindowConstructorOptions;
  })[];
  views: FakePage[];
  handlers: Map<Electron.Session, (request: Request) => Response | Promise<Response>>;
  shortcuts: Map<string, () => void>;
  menus: { application?: Electron.MenuItemConstructorOptions[]; tray?: Electron.MenuItemConstructorOptions[] };
  tray?: EventEmitter;
  /** Makes the app ready. */
  ready(): void;
}

function fakePage(preferences: Electron.WebPreferences | undefined): FakePage {
  const page: FakePage = {
    preferences,
    url: '',
    isVisible: false,
    isClosed: false,
    contents: partOf<Electron.WebContents>({
      ipc: partOf<Electron.IpcMain>({}),
      loadURL: (url) => Promise.resolve(void (page.url = url)),
      setWindowOpenHandler: (handler) => (page.openWindow = handler),
      setZoomFactor: vi.fn(),
      focus: vi.fn(),
      close: () => (page.isClosed = true),
    }),
    requestPort: (url = page.url) => {
      const { port1, port2 } = new MessageChannel();
      const port = partOf<Electron.MessagePortMain>({
        postMessage: (message) => port1.postMessage(message),
        start: () => void port1.on('message', (data: unknown) => port.emit('message', { data })).unref(),
        close: () => port1.close(),
      });
      port1.on('close', () => port.emit('close'));
      page.contents.ipc.emit(PORT_REQUEST, {
        ports: [port],
        senderFrame: partOf<Electron.WebFrameMain>({ url, parent: null }),
      });
      return port2;
    },
  };
  return page;
}

function fakeWindow(options: Electron.BrowserWindowConstructorOptions): Recorded['windows'][number] {
  const page = fakePage(options.webPreferences);
  const { x = 0, y = 0, width = 0, height = 0 } = options;
  page.bounds = { x, y, width, height };
  const window = partOf<Electron.BrowserWindow>({
    webContents: page.contents,
    contentView: partOf<Electron.View>({ addChildView: vi.fn(), removeChildView: vi.fn() }),
    loadURL: (url) => page.contents.loadURL(url),
    show: () => (page.isVisible = true),
    hide: () => (page.isVisible = false),
    focus: vi.fn(),
    setAlwaysOnTop: vi.fn(),
    isVisible: () => page.isVisible,
    isFocused: () => page.isVisible,
    isMinimized: () => false,
    isMaximized: () => false,
    isDestroyed: () => page.isClosed,
    getNormalBounds: () => page.bounds as Electron.Rectangle,
    destroy: () => {
      page.isClosed = true;
      window.emit('closed');
    },
  });
  return Object.assign(page, { window, options });
}

export function electronDouble(): { electron: ElectronApi; recorded: Recorded } {
  const ready = Promise.withResolvers<void>();
  const recorded: Recorded = {
    windows: [],
    views: [],
    handlers: new Map(),
    shortcuts: new Map(),
    menus: {},
    ready: ready.resolve,
  };
  const templates = new Map<Electron.Menu | null, Electron.MenuItemConstructorOptions[]>();
  const image: Electron.NativeImage = partOf<Electron.NativeImage>({ resize: () => image });
  const app: Electron.App & EventEmitter = partOf<Electron.App>({
    setPath: vi.fn(),
    requestSingleInstanceLock: vi.fn(() => true),
    whenReady: () => ready.promise,
    getPreferredSystemLanguages: () => ['en-US'],
    setAsDefaultProtocolClient: vi.fn(() => true),
    removeAsDefaultProtocolClient: vi.fn(() => true),
    setLoginItemSettings: vi.fn(),
    quit: () => void app.emit('before-quit', { preventDefault: vi.fn() }),
    exit: vi.fn(),
  });
  const fromPartition = (): Electron.Session => {
    const session: Electron.Session = partOf<Electron.Session>({
      protocol: partOf<Electron.Protocol>({
        handle: (_scheme, handler) => void recorded.handlers.set(session, handler),
      }),
      setPermissionRequestHandler: vi.fn(),
      setPermissionCheckHandler: vi.fn(),
      setSpellCheckerEnabled: vi.fn(),
    });
    return session;
  };
  const electron: ElectronApi = {
    app,
    BrowserWindow: constructorOf<ElectronApi['BrowserWindow']>((options = {}) => {
      const made = fakeWindow(options);
      recorded.windows.push(made);
      return made.window;
    }),
    WebContentsView: constructorOf<ElectronApi['WebContentsView']>((options) => {
      const page = fakePage(options?.webPreferences);
      recorded.views.push(page);
      return partOf<Electron.WebContentsView>({
        webContents: page.contents,
        setBackgroundColor: vi.fn(),
        setBounds: (bounds) => (page.bounds = bounds),
        setVisible: (isVisible) => (page.isVisible = isVisible),
      });
    }),
    Tray: constructorOf<ElectronApi['Tray']>(
      () =>
        (recorded.tray = partOf<Electron.Tray>({
          setToolTip: vi.fn(),
          setContextMenu: (menu) => (recorded.menus.tray = templates.get(menu)),
        })),
    ),
    Menu: partOf<ElectronApi['Menu']>({
      buildFromTemplate: (template) => {
        const menu = partOf<Electron.Menu>({ popup: vi.fn() });
        templates.set(menu, template as Electron.MenuItemConstructorOptions[]);
        return menu;
      },
      setApplicationMenu: (menu) => (recorded.menus.application = templates.get(menu)),
    }),
    Notification: partOf<ElectronApi['Notification']>({ isSupported: () => false }),
    clipboard: partOf<Electron.Clipboard>({}),
    dialog: partOf<Electron.Dialog>({
      showErrorBox: vi.fn(),
      showMessageBox: vi.fn(() => Promise.resolve({ response: 0, checkboxChecked: false })),
    }),
    globalShortcut: partOf<Electron.GlobalShortcut>({
      register: (shortcut, callback) => Boolean(recorded.shortcuts.set(String(shortcut), callback)),
      unregisterAll: () => recorded.shortcuts.clear(),
    }),
    nativeImage: partOf<ElectronApi['nativeImage']>({ createFromPath: () => image }),
    nativeTheme: partOf<Electron.NativeTheme>({ shouldUseDarkColors: false }),
    protocol: partOf<Electron.Protocol>({ registerSchemesAsPrivileged: vi.fn() }),
    safeStorage: partOf<Electron.SafeStorage>({
      isAsyncEncryptionAvailable: () => Promise.resolve(true),
      getSelectedStorageBackend: () => 'basic_text',
    }),
    screen: partOf<Electron.Screen>({
      getAllDisplays: () => [partOf<Electron.Display>({ workArea: { x: 0, y: 0, width: 1920, height: 1080 } })],
    }),
    session: partOf<ElectronApi['session']>({ fromPartition }),
    shell: partOf<Electron.Shell>({ openExternal: vi.fn(() => Promise.resolve()) }),
  };
  return { electron, recorded };
}
