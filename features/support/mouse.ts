import assert from 'node:assert/strict';
import type { Locator } from 'playwright-core';
import type { DesktopHost } from './desktop-host.ts';
import { eventually } from './eventually.ts';
import type { Point, PrivateDesktop } from './private-desktop.ts';

/** The middle of an element, on the screen. */
export async function pointOf(host: DesktopHost, target: Locator): Promise<Point> {
  const [box, { bounds, zoom }] = await Promise.all([target.boundingBox(), host.placementOf(target.page())]);
  assert.ok(box, 'It is not on the screen.');
  return { x: bounds.x + (box.x + box.width / 2) * zoom, y: bounds.y + (box.y + box.height / 2) * zoom };
}

/** Runs in the page. Tells whether the next press is on the element, and keeps one that is not from doing anything. */
function watchPress(element: Element): { isHit: Promise<boolean> } {
  const done = new AbortController();
  const isHit = new Promise<boolean>((resolve) => {
    const onEvent = (event: Event): void => {
      const hasHit = event.type === 'mousedown' && element.contains(event.target as Node);
      if (!hasHit) event.preventDefault();
      if (!hasHit) event.stopImmediatePropagation();
      if (event.type === 'mousedown' && !hasHit) return;
      done.abort();
      resolve(hasHit);
    };
    for (const page of new Set([element.ownerDocument, top?.document]))
      for (const type of ['mousedown', 'click', 'auxclick'])
        page?.addEventListener(type, onEvent, { capture: true, signal: done.signal });
  });
  return { isHit };
}

/** Clicks with the real pointer, and again if the element has moved from under it, as it does when a banner appears. */
export async function clickWithMouse(
  host: DesktopHost,
  desktop: PrivateDesktop,
  target: Locator,
  button: 'left' | 'right',
): Promise<void> {
  await target.waitFor();
  await host.bringForward(target.page());
  let nudge = 0;
  await eventually(async () => {
    await target.scrollIntoViewIfNeeded();
    const { x, y } = await pointOf(host, target);
    const point = { x: x + (nudge++ % 2), y };
    await desktop.run('xdotool', 'mousemove', Math.round(point.x), Math.round(point.y));
    assert.ok(await target.evaluate((element) => element.matches(':hover')), 'The pointer is not on it.');
    const watch = await target.evaluateHandle(watchPress);
    const [isHit] = await Promise.all([watch.evaluate((press) => press.isHit), desktop.click(point, button)]);
    assert.ok(isHit, 'The click has missed it.');
  });
}
