import type { Input, KeyboardInputEvent, WebContents } from 'electron';
import { KeyRouter, type KeyTarget } from '../../services/windows/key-router.ts';
import type { Desktop } from './electron-api.ts';

/** Where Electron's name for a key that it is to press is not the web's. */
const KEY_CODES: Record<string, string | undefined> = {
  ArrowUp: 'Up',
  ArrowDown: 'Down',
  ArrowLeft: 'Left',
  ArrowRight: 'Right',
  AltGraph: 'AltGr',
  ' ': 'Space',
  '+': 'Plus',
};

const PAUSE_MS = { least: 40, waitedAtMost: 2000 };

export type Pressed = Input & { ctrlKey: boolean; metaKey: boolean; altKey: boolean; shiftKey: boolean };

/** The events that press a key again. */
export function eventsOf(input: Input, platform: string): KeyboardInputEvent[] {
  const modifiers = (['shift', 'control', 'alt', 'meta'] as const).filter((name) => input[name]);
  const isCharacter = [...input.key].length === 1;
  // Windows reports AltGr as Ctrl and Alt, and on macOS Option types characters too.
  const isThirdLevel = platform === 'darwin' ? !input.control : platform === 'win32' && input.control === input.alt;
  const isText = !input.meta && (isThirdLevel || (!input.control && !input.alt));
  // With Ctrl, a key of a layout without Latin letters goes by its place.
  const place = isText || /^[ -~]$/.test(input.key) ? undefined : /^Key(.)$/.exec(input.code)?.[1]?.toLowerCase();
  const keyCode = place ?? KEY_CODES[input.key] ?? input.key;
  if (input.type !== 'keyDown') return [{ type: 'keyUp', keyCode, modifiers }];
  const text = input.key === 'Enter' ? '\r' : isCharacter ? input.key : undefined;
  const typed: KeyboardInputEvent[] =
    isText && text !== undefined ? [{ type: 'char', keyCode: text, modifiers: input.shift ? ['shift'] : [] }] : [];
  return [{ type: 'keyDown', keyCode, modifiers }, ...typed];
}

/** Brings the keys of every page to the router, and those that it has held back to a page. */
export class Keyboard {
  readonly router: KeyRouter<Pressed>;
  readonly #platform: string;
  #isReplaying = false;
  #keysSeen = 0;
  #pauseTimer: NodeJS.Timeout | undefined;

  constructor({ rockpool, launch }: Desktop) {
    this.#platform = launch.platform;
    this.router = new KeyRouter({
      isMac: launch.platform === 'darwin',
      shortcuts: () => rockpool.preferences.values.shortcuts,
      run: (command, windowId) => {
        // What an input method composes cannot be held, and must at least not land in a note.
        if (command === 'palette') rockpool.windows.open.find(({ id }) => id === windowId)?.focus?.('page');
        rockpool.commands.run(command, windowId);
      },
    });
  }

  watch(contents: WebContents, window: KeyTarget<Pressed> & { contents: WebContents }): void {
    contents.on('before-input-event', (event, input) => {
      if (this.#isReplaying) return;
      this.#keysSeen++;
      const key = { ...input, ctrlKey: input.control, metaKey: input.meta, altKey: input.alt, shiftKey: input.shift };
      const isForWindow = this.router.route(key, window);
      // The system may still be sending keys to the part that had the keyboard before.
      if (isForWindow && contents === window.contents) return;
      event.preventDefault();
      if (isForWindow) window.press(key);
    });
  }

  /**
   * Changes the active window between two keys, since one that comes during the change reaches no page. The router
   * passes keys on until then. A later change takes the place of one that is still waiting.
   */
  switchInPause(change: () => void, deadline = Date.now() + PAUSE_MS.waitedAtMost): void {
    const seen = this.#keysSeen;
    clearTimeout(this.#pauseTimer);
    this.#pauseTimer = setTimeout(
      () => (seen === this.#keysSeen || Date.now() > deadline ? change() : this.switchInPause(change, deadline)),
      PAUSE_MS.least,
    );
  }

  replay(key: Input, contents: WebContents): void {
    this.#isReplaying = true;
    try {
      for (const event of eventsOf(key, this.#platform)) contents.sendInputEvent(event);
    } finally {
      this.#isReplaying = false;
    }
  }
}
