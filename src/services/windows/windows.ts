import { BehaviorSubject, combineLatest, distinctUntilChanged, map, take, type Observable } from 'rxjs';
import { z } from 'zod';
import { boundsSchema, type Bounds, type PreferencesTarget, type WindowCommand } from '../../contracts/windows.ts';
import { windowQuery, WINDOW_SIZES, type WindowKind, type WindowRequest } from '../../domain/window-kinds.ts';
import { isPage } from '../../domain/pages.ts';
import { sameJson } from '../../domain/same-json.ts';
import type { Analytics } from '../analytics/analytics.ts';
import type { Host, HostWindow } from '../host.ts';
import type { Preferences } from '../preferences/preferences.ts';
import type { AppStore } from '../store/app-store.ts';
import type { Workspaces } from '../workspaces/workspaces.ts';
import { fitBounds, type OpeningBounds } from './fit-bounds.ts';
import { Mailbox } from './mailbox.ts';

const MAIN_PLACE = 'main-place';
const LAST_WORKSPACE = 'last-workspace';
const savedBoundsSchema = boundsSchema.extend({ isMaximized: z.boolean() });
const marginsSchema = z.object({ left: z.number(), top: z.number(), right: z.number(), bottom: z.number() });
export type Margins = z.infer<typeof marginsSchema>;

export interface WindowsParts {
  host: Host;
  store: AppStore;
  analytics: Analytics;
  preferences: Preferences;
  workspaces: Workspaces;
}

/** The app's own windows: what each shows, where it opens, and the orders that it is sent. */
export class Windows {
  readonly #mailbox = new Mailbox<HostWindow, WindowCommand>();
  readonly #parts: WindowsParts;
  readonly #mainPlace$: BehaviorSubject<string | undefined>;

  constructor(parts: WindowsParts) {
    this.#parts = parts;
    this.#mainPlace$ = new BehaviorSubject(parts.store.get(MAIN_PLACE, z.string()));
  }

  /** The windows whose pages are connected, the latest last. */
  get open(): HostWindow[] {
    return this.#mailbox.addresses;
  }

  /** The workspace that the main window last showed, or else the first. */
  get lastWorkspace(): string | null {
    const { store, workspaces } = this.#parts;
    return (workspaces.find(store.get(LAST_WORKSPACE, z.string()) ?? '') ?? workspaces.list[0])?.id ?? null;
  }

  setMainPlace(place: string): void {
    if (place === this.#mainPlace$.value) return;
    const { analytics, workspaces } = this.#parts;
    if (!isPage(place)) {
      this.#remember(LAST_WORKSPACE, workspaces.get(place).id);
      analytics.track('workspace.activated', {});
    }
    this.#remember(MAIN_PLACE, place);
    this.#mainPlace$.next(place);
  }

  /** The mini and capture windows keep following; the others are only told where to start. */
  place$(kind: WindowKind): Observable<string | null> {
    const { preferences, workspaces } = this.#parts;
    const exists = (place: string | null | undefined): place is string =>
      typeof place === 'string' && (workspaces.find(place) !== undefined || (isPage(place) && kind !== 'capture'));
    const follows = kind === 'mini' || kind === 'capture';
    const place$ = combineLatest([this.#mainPlace$, preferences.watch$('miniPlace'), workspaces.list$]).pipe(
      map(([main, fixed]) => [follows ? fixed : null, main].find(exists) ?? this.lastWorkspace),
      distinctUntilChanged(),
    );
    return follows ? place$ : place$.pipe(take(1));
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

  show(request: WindowRequest, fromWindow?: string): void {
    this.#parts.host.showWindow(request, fromWindow);
  }

  showAndTell(kind: WindowKind, command: WindowCommand, fromWindow?: string): void {
    this.show({ kind }, fromWindow);
    this.tell(kind, command);
  }

  showPreferences(target: PreferencesTarget, fromWindow?: string): void {
    this.showAndTell('preferences', { type: 'show-preferences', target }, fromWindow);
    this.#parts.analytics.track('settings.opened', { scope: target.workspaceId === undefined ? 'app' : 'workspace' });
  }

  /** Where a window was left, as far as these screens allow. */
  boundsFor(request: WindowRequest, screens: Bounds[]): OpeningBounds {
    const saved = this.#parts.store.get(`bounds.${windowQuery(request)}`, savedBoundsSchema);
    return fitBounds(saved, WINDOW_SIZES[request.kind], screens);
  }

  /** The workspace that a new window is going to show, if it shows one. Its view can load while its page does. */
  firstWorkspace(request: WindowRequest): string | undefined {
    const { workspaces } = this.#parts;
    if (request.kind === 'extra') return workspaces.find(request.workspaceId ?? '')?.id;
    const place = this.#mainPlace$.value ?? '';
    if (request.kind !== 'main' || isPage(place)) return undefined;
    return workspaces.find(place)?.id ?? this.lastWorkspace ?? undefined;
  }

  /** The room that a window's page took around its view, when it was left. */
  marginsFor(request: WindowRequest): Margins | undefined {
    return this.#parts.store.get(`margins.${windowQuery(request)}`, marginsSchema);
  }

  saveMargins(request: WindowRequest, margins: Margins): void {
    if (!sameJson(margins, this.marginsFor(request))) this.#remember(`margins.${windowQuery(request)}`, margins);
  }

  saveBounds(request: WindowRequest, bounds: z.infer<typeof savedBoundsSchema>): void {
    this.#remember(`bounds.${windowQuery(request)}`, bounds);
  }

  #remember(key: string, value: unknown): void {
    try {
      this.#parts.store.set(key, value);
    } catch {
      // A full disk must not keep a wiki from being shown, or a window from closing.
    }
  }
}
