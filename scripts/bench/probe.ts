// What the benchmark watches in a page. Each function runs in the browser, so it can use nothing from outside itself.

export interface Marks {
  firstNote?: number;
  complete?: number;
  longestTask: number;
}

interface Probed {
  marks: Marks;
  $tw: {
    wiki: { addTiddler(fields: object): void; filterTiddlers(filter: string, widget?: unknown): string[] };
    syncer: { isDirty(): boolean };
    rootWidget: { makeFakeWidgetWithVariables(variables: object): unknown };
  };
}

/** Records, by the system's clock, the frame after `text` is in the story, and when the whole wiki is there. */
export function installProbe(text: string): void {
  const marks: Marks = { longestTask: 0 };
  (window as unknown as Probed).marks = marks;
  const look = (): void => {
    if (!document.querySelector('.tc-story-river')?.textContent.includes(text)) return void requestAnimationFrame(look);
    setTimeout(() => {
      marks.firstNote = Date.now();
      const since = performance.now();
      new PerformanceObserver((list) => {
        for (const { startTime, duration } of list.getEntries()) {
          if (startTime >= since) marks.longestTask = Math.max(marks.longestTask, duration);
        }
      }).observe({ type: 'longtask' });
      const root = document.documentElement;
      const check = (): unknown => root.dataset.rockpool === 'complete' && (marks.complete ??= Date.now());
      new MutationObserver(check).observe(root, { attributes: true });
      check();
    });
  };
  requestAnimationFrame(look);
}

export const readMarks = (): Marks => (window as unknown as Probed).marks;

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
export async function timeSave(text: string): Promise<number> {
  const { $tw } = window as unknown as Probed;
  const start = performance.now();
  $tw.wiki.addTiddler({ title: 'Saved by the benchmark', text });
  while ($tw.syncer.isDirty()) await new Promise((resolve) => setTimeout(resolve));
  return performance.now() - start;
}

export function timeFilter([filter, subject]: [string, string]): number {
  const { $tw } = window as unknown as Probed;
  const start = performance.now();
  $tw.wiki.filterTiddlers(filter, $tw.rootWidget.makeFakeWidgetWithVariables({ subject }));
  return performance.now() - start;
}
