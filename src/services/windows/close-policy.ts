import type { WindowKind } from '../../domain/window-kinds.ts';

export interface Closing {
  kind: WindowKind;
  closeToTray: boolean;
  /** Whether the system keeps an app running without windows, as macOS does. */
  outlivesWindows: boolean;
  /** The kinds of the other windows that are on screen. */
  others: WindowKind[];
}

/** What closing a desktop window does. A hidden window stays loaded and current, so it comes back at once. */
export function onClosing({ kind, closeToTray, outlivesWindows, others }: Closing): 'hide' | 'close' | 'quit' {
  if (kind === 'mini' || kind === 'capture') return 'hide';
  if (closeToTray || outlivesWindows) return kind === 'main' ? 'hide' : 'close';
  return others.some((other) => other !== 'capture' && other !== 'mini') ? 'close' : 'quit';
}
