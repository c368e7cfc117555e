import type { Observable } from 'rxjs';
import { z } from 'zod';
import type { WindowCommand, WindowKind } from '../../contracts/app.ts';
import type { Host, HostWindow } from '../host.ts';
import type { AppStore } from '../store/app-store.ts';
import type { Workspaces } from '../workspaces/workspaces.ts';
import { Mailbox } from './mailbox.ts';

const LAST_WORKSPACE = 'last-workspace';

/** The app's own windows, and what they are asked to show. */
export class Windows {
  readonly #mailbox = new Mailbox<HostWindow, WindowCommand>();
  readonly #host: Host;
  readonly #store: AppStore;
  readonly #workspaces: Workspaces;

  constructor(host: Host, store: AppStore, workspaces: Workspaces) {
    this.#host = host;
    this.#store = store;
    this.#workspaces = workspaces;
  }

  isOpen(kind: WindowKind): boolean {
    return this.#mailbox.addresses.some((window) => window.kind === kind);
  }

  /** The workspace that was last shown, or else the first. */
  get lastWorkspace(): string | null {
    const last = this.#workspaces.find(this.#store.get(LAST_WORKSPACE, z.string()) ?? '');
    return (last ?? this.#workspaces.list[0])?.id ?? null;
  }

  setLastWorkspace(workspaceId: string): void {
    this.#store.set(LAST_WORKSPACE, workspaceId);
  }

  commands$(window: HostWindow): Observable<WindowCommand> {
    return this.#mailbox.listen$(window);
  }

  /** Sends to the window of that kind, as soon as there is one. */
  tell(kind: WindowKind, command: WindowCommand): void {
    this.#mailbox.send((window) => window.kind === kind, command);
  }

  tellWindow(windowId: string, command: WindowCommand): void {
    this.#mailbox.send((window) => window.id === windowId, command);
  }

  /** Brings a window forward, opening it if need be, and then tells it. */
  show(kind: WindowKind, command?: WindowCommand): void {
    this.#host.showWindow(kind);
    if (command) this.tell(kind, command);
  }
}
