import type { Bounds, WindowKind } from '../contracts/app.ts';

export interface ViewPlacement {
  workspaceId: string;
  generation: number;
  bounds: Bounds;
}

/** One of the app's own windows, as its host knows it. */
export interface HostWindow {
  id: string;
  kind: WindowKind;
  /** Only where the host lays wiki views over the page. Null hides them. */
  placeView?(placement: ViewPlacement | null): void;
  pickFolder?(): Promise<string | null>;
}

/** The system's way to encrypt for this user. */
export interface Encryption {
  isAvailable(): Promise<boolean>;
  encrypt(text: string): Promise<Buffer>;
  decrypt(bytes: Buffer): Promise<string>;
}

/** What differs between Electron and a browser. Every decision is made by the services, not here. */
export interface Host {
  /** The system's languages, best first. */
  languages(): string[];
  viewUrl(workspaceId: string): string;
  /** Opens the window of that kind, or brings it forward. */
  showWindow(kind: WindowKind): void;
  encryption?: Encryption;
}
