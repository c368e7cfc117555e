// What the benchmark does in a wiki's page. Each function is sent as text, so it can use nothing from outside itself.
import type { Reply, Request } from '../../src/ipc/messages.ts';
import type { RockpoolService } from '../../types/plugin-api.d.ts';

export type Fields = Record<string, string>;

export interface Felt {
  /** Chromium reports no task under 50 ms, so it is 0 if there was no longer one. */
  longestTask: number;
  /** From the last key or press of the button, to the end of the frame with the result. */
  shown: number;
}

export interface Probed {
  felt: Promise<Felt>;
  service: RockpoolService;
  $tw: {
    wiki: {
      addTiddler(fields: Fields): void;
      deleteTiddler(title: string): void;
      setText(title: string, field: string, index: undefined, value: string): void;
      filterTiddlers(filter: string, widget?: unknown): string[];
    };
    syncer: { isDirty(): boolean };
    rootWidget: { makeFakeWidgetWithVariables(variables: object): unknown };
  };
}

/** Deletes what the filter gives, and adds the notes. */
export function arrange(unwanted: string, notes: Fields[]): void {
  const { wiki } = (window as unknown as Probed).$tw;
  window.confirm = () => true;
  (document.activeElement as HTMLElement | null)?.blur();
  for (const title of wiki.filterTiddlers(unwanted)) wiki.deleteTiddler(title);
  for (const note of notes) wiki.addTiddler(note);
}

export function changeDraft(fields: Fields): void {
  const { wiki } = (window as unknown as Probed).$tw;
  const [draft = ''] = wiki.filterTiddlers('[list[$:/StoryList]is[draft]]');
  for (const [name, value] of Object.entries(fields)) wiki.setText(draft, name, undefined, value);
}

/** Waits until an element is in sight and at rest, and gives its middle. */
export async function locate(selector: string, click: boolean): Promise<{ x: number; y: number }> {
  for (let last = NaN; ;) {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    const element = document.querySelector<HTMLElement>(selector);
    if (!element) continue;
    element.scrollIntoView({ block: 'nearest', behavior: 'instant' });
    const box = element.getBoundingClientRect();
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    if (y === last && element.contains(document.elementFromPoint(x, y))) {
      if (click) element.click();
      return { x, y };
    }
    last = y;
  }
}

/** Waits until nothing is unsaved, and no task has been long for a while. */
export async function settle(quietMs: number): Promise<void> {
  const { syncer } = (window as unknown as Probed).$tw;
  for (let last = performance.now(), since = last; last - since < quietMs;) {
    await new Promise((resolve) => setTimeout(resolve, 20));
    const now = performance.now();
    if (now - last > 100 || syncer.isDirty()) since = now;
    last = now;
  }
}

/** Starts to watch for a click, or for so many characters, and then for their result. */
export function watchAction(characters: number, result: string, quietMs: number): void {
  const felt = Promise.withResolvers<Felt>();
  (window as unknown as Probed).felt = felt.promise;
  const done = new AbortController();
  let [longestTask, busyUntil, actedAt, inputs] = [0, 0, NaN, 0];
  const tasks = new PerformanceObserver((list) => {
    for (const { startTime, duration } of list.getEntries()) {
      longestTask = Math.max(longestTask, duration);
      busyUntil = Math.max(busyUntil, startTime + duration);
    }
  });
  tasks.observe({ type: 'longtask' });

  const finish = async (): Promise<void> => {
    const shown = (busyUntil = performance.now()) - actedAt;
    // A pause ends before the news of a task that ran through it, so the wait takes two.
    do for (const ms of [quietMs, 20]) await new Promise((resolve) => setTimeout(resolve, ms));
    while (performance.now() - busyUntil < quietMs);
    tasks.disconnect();
    felt.resolve({ longestTask, shown });
  };
  // A list that is still being worked out says that it is busy.
  const isShown = (): unknown => document.querySelector(result) && !document.querySelector('[aria-busy=true]');
  const look = (): unknown => (isShown() ? setTimeout(() => void finish()) : requestAnimationFrame(look));

  // The editor is in a frame, which has events and a clock of its own.
  const frames = [...document.querySelectorAll('iframe')].flatMap(({ contentWindow }) => contentWindow ?? []);
  for (const page of [window, ...frames]) {
    const on = (type: string, listener: (event: Event) => void): void =>
      page.addEventListener(type, listener, { capture: true, signal: done.signal });
    on(characters > 0 ? 'keydown' : 'mousedown', ({ timeStamp }) => {
      actedAt = timeStamp + page.performance.timeOrigin - performance.timeOrigin;
    });
    on(characters > 0 ? 'input' : 'mousedown', () => {
      if (++inputs < characters) return;
      done.abort();
      requestAnimationFrame(look);
    });
  }
}

export const readFelt = (): Promise<Felt> => (window as unknown as Probed).felt;

/** Settles with the time of the frame that shows `text`. */
export function whenShown(text: string): Promise<number> {
  return new Promise((resolve) => {
    const look = (): unknown =>
      document.querySelector('.tc-story-river')?.textContent.includes(text)
        ? setTimeout(() => resolve(Date.now()))
        : requestAnimationFrame(look);
    requestAnimationFrame(look);
  });
}

/** From an edit in the page until the page knows that it is on disk. */
export async function timeSave(note: Fields): Promise<number> {
  const { $tw } = window as unknown as Probed;
  const start = performance.now();
  $tw.wiki.addTiddler(note);
  while ($tw.syncer.isDirty()) await new Promise((resolve) => setTimeout(resolve));
  return performance.now() - start;
}

/** Runs a filter right after an edit, which has emptied TiddlyWiki's caches. */
export function timeFilter(edited: Fields, filter: string, subject: string): number {
  const { $tw } = window as unknown as Probed;
  $tw.wiki.addTiddler(edited);
  const start = performance.now();
  $tw.wiki.filterTiddlers(filter, $tw.rootWidget.makeFakeWidgetWithVariables({ subject }));
  return performance.now() - start;
}

/** In the worker, where agents and commands run their filters. */
export async function timeBacklinks(): Promise<number> {
  const { service } = window as unknown as Probed;
  const { id } = await service.workspace.getActiveWorkspace();
  await service.wiki.wikiOperationInServer('wiki-run-filter', id, ['[[Home]links[]]']);
  const start = performance.now();
  const titles = await service.wiki.wikiOperationInServer('wiki-run-filter', id, ['[[Home]links[]backlinks[]]']);
  if (!titles.includes('Home')) throw new Error('Home is not among the backlinks of the note that it links to.');
  return performance.now() - start;
}

/** In the window's own page: each query's time until the palette would have its hits from a current index. */
export async function timePalette(portRequest: string, queries: string[]): Promise<number[]> {
  const port = await new Promise<MessagePort>((resolve) => {
    addEventListener('message', ({ ports: [given] }) => given && resolve(given));
    postMessage(portRequest, '*');
  });
  const send = (request: Request): void => port.postMessage(request);
  const times = [];
  for (const [id, query] of queries.entries()) {
    const start = performance.now();
    await new Promise<void>((resolve, reject) => {
      port.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
        if (reply.id !== id) return;
        if (reply.type === 'error') reject(new Error(reply.error.code));
        if (reply.type === 'next' && (reply.value as { pending: unknown }).pending === null) resolve();
      };
      send({ type: 'request', id, service: 'search', method: 'notes$', args: [query] });
    });
    times.push(performance.now() - start);
    send({ type: 'cancel', id });
  }
  return times;
}
