import type { Observable } from 'rxjs';
import type { ViewPlacement, WindowPart } from '../contracts/windows.ts';
import type { Role } from '../domain/menus.ts';
import type { WindowKind, WindowRequest } from '../domain/window-kinds.ts';

/** One of the app's own windows, as its host knows it. */
export interface HostWindow {
  id: string;
  kind: WindowKind;
  hide(): void;
  /** Only where the host lays wiki views over the page. */
  placeViews?(placement: ViewPlacement): void;
  /** Likewise: moves the keyboard between the window's own page and the view over it. */
  focus?(part: WindowPart): void;
  drawsMenus?: boolean;
  perform?(role: Role): void;
  isFullScreen$?: Observable<boolean>;
  /** Takes the focus from the window and gives it back. */
  refocus?(): void;
  /** A file with one of the extensions or, without any, a folder. */
  pickPath?(extensions: string[]): Promise<string | null>;
}

/** The system's way to encrypt for this user. */
export interface Encryption {
  isAvailable(): Promise<boolean>;
  encrypt(text: string): Promise<Buffer>;
  decrypt(bytes: Buffer): Promise<string>;
}

export interface SystemNotification {
  title: string;
  body: string;
  /** Passed to `Notifications.clicked`. */
  id: number;
}

/** What differs between Electron and a browser. Every decision is made by the services, not here. */
export interface Host {
  readonly name: 'desktop' | 'browser';
  /** The system's languages, best first. */
  languages(): string[];
  viewUrl(workspaceId: string): string;
  /** Opens a window, or brings it forward. `fromWindow` is the one in which the user asked. */
  showWindow(request: WindowRequest, fromWindow?: string): void;
  /** Hides the window if it is showing, and else shows it. */
  toggleWindow(request: WindowRequest, fromWindow?: string): void;
  /** Opens an address with the system's program for it. */
  openExternal(url: string): Promise<void>;
  /** Whether the system names a program for an address's scheme. */
  hasProgramFor?(url: string): boolean;
  /** Shows a folder in the file manager, or a document in the system's program for it. */
  reveal(path: string): Promise<void>;
  /** Moves a folder to the system's trash. */
  trash(folder: string): Promise<void>;
  notify(notification: SystemNotification): void;
  quit(): void;
  encryption?: Encryption;
  /** Only where the host holds keys back while the keyboard moves: the pages' answers. */
  keys?: { taken(windowId: string): void; settled(windowId: string, part: WindowPart, round: number): void };
}
