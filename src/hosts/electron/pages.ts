import type { MessageEvent, Session, WebContents, WebContentsView, WebPreferences } from 'electron';
import { join } from 'node:path';
import { kindOfLink } from '../../domain/link-kinds.ts';
import { emitterPortChannel, type Channel } from '../../ipc/channel.ts';
import { PORT_REQUEST, PRINT_REQUEST, PROMPT_REQUEST } from '../../ipc/messages.ts';
import type { LinkSource } from '../../services/links/links.ts';
import { showContextMenu, type ClickedPage } from './context-menus.ts';
import type { Desktop } from './electron-api.ts';
import { watchPage } from './page-health.ts';
import { printPage } from './print-page.ts';
import { createSession, homeOf } from './sessions.ts';

const LONGEST_PROMPT = 10_000;

/** Confines pages, and gives them what a browser would: links, downloads, context menus, printing and `prompt()`. */
export class PageHost {
  readonly #desktop: Desktop;
  readonly #sessions = new Map<string | null, Session>();
  readonly #heldBack = new Map<string, Promise<void>>();
  readonly #windowIds = new WeakMap<WebContents, string>();

  constructor(desktop: Desktop) {
    this.#desktop = desktop;
  }

  webPreferences(workspaceId: string | null): WebPreferences {
    const session =
      this.#sessions.get(workspaceId) ??
      createSession(
        this.#desktop,
        workspaceId,
        (contents) => this.#windowIds.get(contents) ?? 'kind=main',
        (url) => this.#heldBack.get(url),
      );
    this.#sessions.set(workspaceId, session);
    return {
      session,
      preload: join(this.#desktop.launch.build, 'preload', 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // A hidden view must still save what was just typed.
      backgroundThrottling: false,
      // Or a view that loads would take the keyboard from wherever the user is typing.
      focusOnNavigation: false,
      // Or a script's code would be kept only from its third launch on.
      v8CacheOptions: 'bypassHeatCheck',
    };
  }

  /** The answer is what waits, because a debugger's client loses a page that is not loading anything. */
  holdBack(address: string, until: Promise<void>): void {
    this.#heldBack.set(address, until);
  }

  /** Keeps a page at its own address, and gives `connect` each line that it asks for. */
  adopt(
    view: WebContentsView,
    workspaceId: string | null,
    windowId: string,
    connect: (channel: Channel) => void,
  ): void {
    const home = homeOf(workspaceId);
    const contents = view.webContents;
    this.#confine(contents, { workspaceId, windowId }, () => view.getBounds());
    contents.ipc.on(PORT_REQUEST, ({ senderFrame, ports: [port] }) => {
      const isOwnPage = senderFrame?.parent === null && senderFrame.url.split(/[?#]/)[0] === home;
      if (port && isOwnPage) connect(emitterPortChannel<MessageEvent>(port, ({ data }) => data));
      else port?.close();
    });
    watchPage(this.#desktop, contents, { workspaceId, windowId });
  }

  #confine(contents: WebContents, source: LinkSource, origin?: ClickedPage['origin']): void {
    const { rockpool, launch } = this.#desktop;
    const { workspaceId, windowId } = source;
    this.#windowIds.set(contents, windowId);
    const leave = (url: string): void => {
      if (kindOfLink(url, workspaceId).kind === 'content') contents.downloadURL(url);
      else void rockpool.links.open(url, source);
    };
    contents.on('will-navigate', (event) => {
      if (event.url.split(/[?#]/)[0] === homeOf(workspaceId)) return;
      event.preventDefault();
      leave(event.url);
    });
    contents.on('will-frame-navigate', (event) => {
      // A frame that shows a web page is that page's to navigate. An HTML note's would only lose the note.
      const { isMainFrame, frame, initiator, url } = event;
      if (isMainFrame || !frame?.url.startsWith('data:') || initiator !== frame || url.startsWith('data:')) return;
      event.preventDefault();
      leave(url);
    });
    contents.setWindowOpenHandler(({ url }) => {
      // TiddlyWiki draws a note into a blank window.
      if (workspaceId !== null && url === 'about:blank') {
        const icon = join(launch.build, 'renderer', 'icon.png');
        return { action: 'allow', overrideBrowserWindowOptions: { icon } };
      }
      leave(url);
      return { action: 'deny' };
    });
    contents.on('did-create-window', (child) => {
      this.#confine(child.webContents, source);
      child.setMenuBarVisibility(false);
    });
    contents.on('context-menu', (_event, clicked) => {
      void showContextMenu(this.#desktop, { ...source, contents, follow: leave, origin }, clicked);
    });
    contents.ipc.on(PRINT_REQUEST, () => void printPage(this.#desktop, contents, windowId));
    contents.ipc.on(PROMPT_REQUEST, (event, message: unknown, text: unknown) => {
      void this.#prompt(contents, source, String(message), String(text)).then((answer) => (event.returnValue = answer));
    });
  }

  /** Electron has no `prompt()` of its own, so the window asks, while the page waits as it would in a browser. */
  async #prompt(contents: WebContents, source: LinkSource, message: string, text: string): Promise<string | null> {
    const { questions, workspaces } = this.#desktop.rockpool;
    const gone = new AbortController();
    const abort = (): void => gone.abort();
    contents.once('destroyed', abort).once('render-process-gone', abort);
    const wiki = workspaces.find(source.workspaceId ?? '')?.name ?? '';
    const question = { type: 'prompt' as const, wiki, message: message.slice(0, LONGEST_PROMPT), text };
    const answer = await questions.ask(source.windowId, question, gone.signal);
    contents.off('destroyed', abort).off('render-process-gone', abort);
    return answer;
  }
}
