// What watches a start, with no debugger and no polling. Each function is written to a file that Electron loads, so it
// can use nothing from outside itself.
import type * as Electron from 'electron';

export type Mark = 'firstNote' | 'ready';

/** What the main process tells the benchmark. Times are by the system's clock. */
export type News = { mark: Mark; at: number; page: number } | { id: number; value?: unknown; error?: string };

/** A preload script of every page. It reports when `text` has been painted in the story, and when the wiki is ready. */
export function watchPage({ ipcRenderer }: typeof Electron, text: string): void {
  const report = (mark: Mark, time: number): void =>
    ipcRenderer.send('benchmark', mark, Date.now() - performance.now() + time);

  // Chromium's own time of a paint holds even if the page is busy right after it.
  const stories = new MutationObserver(() => {
    for (const story of document.querySelectorAll('.tc-story-river')) {
      const nodes = document.createTreeWalker(story, NodeFilter.SHOW_TEXT);
      while (nodes.nextNode()) {
        if (!nodes.currentNode.nodeValue?.includes(text)) continue;
        nodes.currentNode.parentElement?.closest('p, div, h1, h2, h3')?.setAttribute('elementtiming', 'note');
      }
    }
  });
  stories.observe(document, { childList: true, characterData: true, subtree: true });
  new PerformanceObserver((paints, observer) => {
    stories.disconnect();
    observer.disconnect();
    report('firstNote', paints.getEntries()[0]?.startTime ?? NaN);
  }).observe({ type: 'element' });

  new MutationObserver((_changes, observer) => {
    if (document.documentElement.dataset.rockpool !== 'complete') return;
    observer.disconnect();
    requestAnimationFrame(() => report('ready', performance.now()));
  }).observe(document, { attributeFilter: ['data-rockpool'], subtree: true });
}

/** Runs in the main process before the app. It passes on the pages' marks, and runs what the benchmark sends. */
export function watchApp(electron: typeof Electron, preload: string): void {
  const { app, ipcMain, BaseWindow } = electron;
  const tell = (news: News): unknown => process.send?.(news);
  process.argv.splice(process.argv.indexOf('--require'), 2);
  app.on('session-created', (session) => session.registerPreloadScript({ type: 'frame', filePath: preload }));

  const isOnScreen = (page: Electron.WebContents): boolean =>
    BaseWindow.getAllWindows().some(
      (window) =>
        window.isVisible() &&
        ((window as Electron.BrowserWindow).webContents === page ||
          (window.contentView.children as Electron.WebContentsView[]).some(
            (view) => view.webContents === page && view.getVisible(),
          )),
    );
  // A page can paint in a window that is not shown yet.
  const pass = (page: Electron.WebContents, mark: Mark, at: number): unknown =>
    isOnScreen(page) ? tell({ mark, at, page: page.id }) : setTimeout(() => pass(page, mark, Date.now()), 10);
  ipcMain.on('benchmark', ({ sender }, mark: Mark, at: number) => pass(sender, mark, at));

  process.on('message', ({ id, source }: { id: number; source: string }) => {
    Promise.resolve()
      .then(() => ((0, eval)(source) as (api: unknown) => unknown)(electron))
      .then(
        (value) => tell({ id, value }),
        (error: unknown) => tell({ id, error: String(error) }),
      );
  });
  process.on('disconnect', () => app.exit(1));
}

/** An app that is one window, of the size of Rockpool's. With no address, it waits to be given one. */
export function plainWindow({ app, BrowserWindow }: typeof Electron, size: { width: number; height: number }): void {
  app.setPath('userData', app.commandLine.getSwitchValue('data-dir'));
  app.on('session-created', (session) => session.setSpellCheckerLanguages([]));
  void app.whenReady().then(() => {
    const address = app.commandLine.getSwitchValue('address');
    const window = new BrowserWindow(size);
    if (address) void window.loadURL(address);
  });
}
