import type { Bounds } from '../../contracts/windows.ts';

/** Without `x` and `y`, the window is centred. */
export type OpeningBounds = Pick<Bounds, 'width' | 'height'> & Partial<Bounds> & { isMaximized: boolean };

const overlap = (a: Bounds, b: Bounds): number =>
  Math.max(Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x), 0) *
  Math.max(Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y), 0);

/** Puts a window wholly on the screen that holds most of it, or on the first screen if its own is gone. */
export function fitBounds(
  saved: (Bounds & { isMaximized: boolean }) | undefined,
  size: Pick<Bounds, 'width' | 'height'>,
  screens: Bounds[],
): OpeningBounds {
  const home =
    saved && screens.filter((s) => overlap(s, saved) > 0).sort((a, b) => overlap(b, saved) - overlap(a, saved))[0];
  const screen = home ?? screens[0] ?? size;
  const width = Math.min((saved ?? size).width, screen.width);
  const height = Math.min((saved ?? size).height, screen.height);
  const isMaximized = saved?.isMaximized ?? false;
  if (!saved || !home) return { width, height, isMaximized };
  const x = Math.min(Math.max(saved.x, home.x), home.x + home.width - width);
  const y = Math.min(Math.max(saved.y, home.y), home.y + home.height - height);
  return { x, y, width, height, isMaximized };
}
