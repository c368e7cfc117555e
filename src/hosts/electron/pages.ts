import type { MessageEvent, Session, WebContents, WebPreferences } from 'electron';
import { join } from 'node:path';
import { isLink } from '../../domain/deep-link.ts';
import { isSafeExternalUrl } from '../../domain/external-url.ts';
import { emitterPortChannel, type Channel } from '../../ipc/channel.ts';
import { PORT_REQUEST } from '../../ipc/messages.ts';
import { contextMenu } from '../../services/desktop/menus.ts';
import type { Desktop, ElectronApi } from './electron-api.ts';
import { nativeMenu } from './native-menu.ts';
import { watchPage } from './page-health.ts';

const APP_SCHEME = 'rockpool-app';
const WIKI_SCHEME = 'rockpool-wiki';
const PERMITTED = ['clipboard-sanitized-write', 'fullscreen'];

/** The address of the app's own page, or of a wiki's. */
export const homeOf = (workspaceId: string | null): string =>
  workspaceId === null ? `${APP_SCHEME}://app/` : `${WIKI_SCHEME}://${workspaceId}/`;

/** Must run once, before the app is ready. */
export function registerSchemes({ protocol }: ElectronApi): void {
  const privileges = { standard: true, secure: true, supportFetchAPI: true, stream: true, codeCache: true };
  protocol.registerSchemesAsPrivileged([APP_SCHEME, WIKI_SCHEME].map((scheme) => ({ scheme, privileges })));
}

/** Serves and confines pages. The app and each wiki have a session of their own, in which no other's address exists. */
export class PageHost {
  readonly #desktop: Desktop;
  readonly #sessions = new Map<string | null, Session>();

  constructor(desktop: Desktop) {
    this.#desktop = desktop;
  }

  webPreferences(workspaceId: string | null): WebPreferences {
    return {
      session: this.#session(workspaceId),
      preload: join(this.#desktop.launch.build, 'preload', 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // A hidden view must still save what was just typed.
      backgroundThrottling: false,
    };
  }

  /** Keeps a page at its own address, and gives `connect` each line that it asks for. */
  adopt(
    contents: WebContents,
    workspaceId: string | null,
    windowId: string,
    connect: (channel: Channel) => void,
  ): void {
    const home = homeOf(workspaceId);
    this.#confine(contents, home, windowId);
    contents.ipc.on(PORT_REQUEST, ({ senderFrame, ports: [port] }) => {
      const isOwnPage = senderFrame?.parent === null && senderFrame.url.split(/[?#]/)[0] === home;
      if (port && isOwnPage) connect(emitterPortChannel<MessageEvent>(port, ({ data }) => data));
      else port?.close();
    });
    watchPage(this.#desktop, contents, { workspaceId, windowId });
  }

  #confine(contents: WebContents, home: string, windowId: string): void {
    const { electron, rockpool } = this.#desktop;
    const leave = (url: string): void => {
      if (isSafeExternalUrl(url)) electron.shell.openExternal(url).catch(() => undefined);
      else if (isLink(url) && /^(rockpool|tidgi):/i.test(url)) rockpool.launcher.openOrExplain(url);
    };
    contents.on('will-navigate', (event) => {
      if (event.url.split(/[?#]/)[0] === home) return;
      event.preventDefault();
      leave(event.url);
    });
    contents.setWindowOpenHandler(({ url }) => {
      // TiddlyWiki opens a note in a blank window, and an attachment by its address.
      const isWikiWindow = home.startsWith(WIKI_SCHEME) && (url === 'about:blank' || url.startsWith(`${home}files/`));
      if (!isWikiWindow) leave(url);
      return { action: isWikiWindow ? 'allow' : 'deny' };
    });
    contents.on('did-create-window', (child) => this.#confine(child.webContents, home, windowId));
    contents.on('context-menu', (_event, clicked) => {
      const items = contextMenu(rockpool.preferences.translator.t, clicked);
      if (items.length > 0) nativeMenu(this.#desktop, { windowId: () => windowId, contents }, items).popup();
    });
  }

  #session(workspaceId: string | null): Session {
    const known = this.#sessions.get(workspaceId);
    if (known) return known;
    const { electron, rockpool } = this.#desktop;
    const session = electron.session.fromPartition(`persist:${workspaceId ?? 'app'}`);
    session.protocol.handle(workspaceId === null ? APP_SCHEME : WIKI_SCHEME, (request) => {
      const isGone = workspaceId !== null && !rockpool.workspaces.find(workspaceId);
      if (isGone || !request.url.startsWith(homeOf(workspaceId))) return new Response(null, { status: 404 });
      return (workspaceId === null ? rockpool.pages.app : rockpool.pages.wiki(workspaceId))(request);
    });
    session.setPermissionRequestHandler((_contents, permission, answer) => answer(PERMITTED.includes(permission)));
    session.setPermissionCheckHandler((_contents, permission) => PERMITTED.includes(permission));
    rockpool.preferences.watch$('spellcheck').subscribe((isOn) => session.setSpellCheckerEnabled(isOn));
    this.#sessions.set(workspaceId, session);
    return session;
  }
}
