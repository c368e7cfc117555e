// A stand-in for Electron on macOS and Windows, for the host's branches that the scenarios cannot reach on Linux. It is
// typed by Electron's own typings, so a member that Electron does not have, or has in another shape, fails the type check.
import { EventEmitter } from 'node:events';
import { vi } from 'vitest';
import type { ElectronApi } from '../hosts/electron/electron-api.ts';

/** An event emitter with some of T's members. */
const partOf = <T>(members: Partial<T>): T & EventEmitter =>
  Object.assign(new EventEmitter(), members) as T & EventEmitter;
const constructorOf = <C extends new (...args: never[]) => unknown>(make: () => InstanceType<C>): C =>
  function () {
    return make();
  } as unknown as C;

export interface Recorded {
  windows: (Electron.BaseWindow & EventEmitter)[];
  tray: EventEmitter;
  /** Makes the app ready. */
  ready(): void;
}

function fakeWindow(): Electron.BaseWindow & EventEmitter {
  const bounds = { x: 0, y: 0, width: 800, height: 600 };
  let isVisible = false;
  return partOf<Electron.BaseWindow>({
    contentView: partOf<Electron.View>({ addChildView: vi.fn(), getBounds: () => bounds }),
    show: () => (isVisible = true),
    hide: () => (isVisible = false),
    focus: vi.fn(),
    blur: vi.fn(),
    isVisible: () => isVisible,
    isFocused: () => false,
    isMinimized: () => false,
    isMaximized: () => false,
    isDestroyed: () => false,
    getNormalBounds: () => bounds,
  });
}

function fakeView(): Electron.WebContentsView {
  let bounds = { x: 0, y: 0, width: 0, height: 0 };
  const webContents = partOf<Electron.WebContents>({
    ipc: partOf<Electron.IpcMain>({}),
    loadURL: () => Promise.resolve(),
    setWindowOpenHandler: vi.fn(),
    setZoomFactor: vi.fn(),
  });
  return partOf<Electron.WebContentsView>({
    webContents,
    setBackgroundColor: vi.fn(),
    setVisible: vi.fn(),
    setBounds: (given) => (bounds = given),
    getBounds: () => bounds,
  });
}

export function electronDouble(): { electron: ElectronApi; recorded: Recorded } {
  const ready = Promise.withResolvers<void>();
  const tray = partOf<Electron.Tray>({ setToolTip: vi.fn(), setContextMenu: vi.fn() });
  const recorded: Recorded = { windows: [], tray, ready: ready.resolve };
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
  const session = partOf<Electron.Session>({
    protocol: partOf<Electron.Protocol>({ handle: vi.fn() }),
    setPermissionRequestHandler: vi.fn(),
    setPermissionCheckHandler: vi.fn(),
  });
  const electron: ElectronApi = {
    app,
    BaseWindow: constructorOf<ElectronApi['BaseWindow']>(() => {
      const window = fakeWindow();
      recorded.windows.push(window);
      return window;
    }),
    WebContentsView: constructorOf<ElectronApi['WebContentsView']>(fakeView),
    Tray: constructorOf<ElectronApi['Tray']>(() => tray),
    Menu: partOf<ElectronApi['Menu']>({ buildFromTemplate: vi.fn(), setApplicationMenu: vi.fn() }),
    Notification: partOf<ElectronApi['Notification']>({}),
    clipboard: partOf<Electron.Clipboard>({}),
    dialog: partOf<Electron.Dialog>({ showErrorBox: vi.fn() }),
    globalShortcut: partOf<Electron.GlobalShortcut>({ register: () => true, unregisterAll: vi.fn() }),
    nativeImage: partOf<ElectronApi['nativeImage']>({ createFromPath: () => image }),
    nativeTheme: partOf<Electron.NativeTheme>({ shouldUseDarkColors: false }),
    protocol: partOf<Electron.Protocol>({ registerSchemesAsPrivileged: vi.fn() }),
    safeStorage: partOf<Electron.SafeStorage>({}),
    screen: partOf<Electron.Screen>({
      getAllDisplays: () => [partOf<Electron.Display>({ workArea: { x: 0, y: 0, width: 1920, height: 1080 } })],
    }),
    session: partOf<ElectronApi['session']>({ fromPartition: () => session }),
    shell: partOf<Electron.Shell>({}),
  };
  return { electron, recorded };
}
