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

/** Clicks with the real pointer, once the page has seen it arrive on the element. */
export async function clickWithMouse(
  host: DesktopHost,
  desktop: PrivateDesktop,
  target: Locator,
  button: 'left' | 'right',
): Promise<void> {
  await target.waitFor();
  await host.bringForward(target.page());
  let nudge = 0;
  const point = await eventually(async () => {
    await target.scrollIntoViewIfNeeded();
    const { x, y } = await pointOf(host, target);
    const at = { x: x + (nudge++ % 2), y };
    await desktop.run('xdotool', 'mousemove', Math.round(at.x), Math.round(at.y));
    assert.ok(await target.evaluate((element) => element.matches(':hover')), 'The pointer is not on it.');
    return at;
  });
  const watch = await target.evaluateHandle(({ ownerDocument }) => ({
    pressed: new Promise<void>((resolve) =>
      ownerDocument.addEventListener('mousedown', () => resolve(), { capture: true, once: true }),
    ),
  }));
  await Promise.all([watch.evaluate(({ pressed }) => pressed), desktop.click(point, button)]);
}
