import type { WindowPart } from '../../contracts/windows.ts';
import { commandFor, type CommandId, type ShortcutChoices } from '../../domain/commands.ts';
import { isModifier, mayBeWikiShortcut, mayMoveKeyboard, shortcutOf, type KeyPress } from '../../domain/shortcuts.ts';

/** How long each answer is waited for, so that a page that never gives it cannot keep the keys. */
const PATIENCE_MS = { key: 500, page: 8000, view: 8000 };

/** How long keys are passed on to a window that the system has not made active, and after it has. */
const SWITCH_MS = { most: 3000, afterwards: 300 };

/** They move through the last story while a wiki loads. */
const SCROLLING = ['ArrowUp', 'ArrowDown', 'PageUp', 'PageDown'];

export interface Key extends KeyPress {
  type: string;
}

/** A window, as the keys see it. */
export interface KeyTarget<Pressed extends Key> {
  readonly id: string;
  /** The part of it that has the keyboard. */
  readonly part: WindowPart;
  /** The wiki's view that it shows, which is the same object for as long as it is open. */
  readonly view?: { readonly isLoading: boolean };
  /** Whether its page sees shortcuts first, as it must to record one. */
  readonly recordsShortcuts: boolean;
  /** Asks a part to answer with `settled` once it has done all that it has been asked so far. */
  settle(part: WindowPart, round: number): void;
  /** Gives a key that was held to the part that has the keyboard now. */
  press(key: Pressed): void;
}

export interface KeyRouterParts {
  isMac: boolean;
  shortcuts(): ShortcutChoices;
  run(command: CommandId, windowId: string): void;
}

interface Wait<Pressed extends Key> {
  target: KeyTarget<Pressed>;
  /** `key` is a page's word that it has dealt with the last key or click. */
  on: WindowPart | 'key';
  timer: ReturnType<typeof setTimeout>;
}

/**
 * Sees every key before a page does. It runs the app's shortcuts, which therefore work whatever a wiki does. While the
 * keyboard is on its way from one page to another it holds the keys back, and then hands them on in order. Those
 * for a wiki that is loading stay with its view until that is ready, however long it takes, and hold up nothing else.
 */
export class KeyRouter<Pressed extends Key> {
  readonly #parts: KeyRouterParts;
  #held: Pressed[] = [];
  readonly #typedAhead = new WeakMap<object, Pressed[]>();
  #wait: Wait<Pressed> | null = null;
  #round = 0;
  /** The window that is becoming the active one. Until it is, its keys still arrive at another. */
  #next: { target: KeyTarget<Pressed>; until: number } | null = null;

  constructor(parts: KeyRouterParts) {
    this.#parts = parts;
  }

  /** Gives whether the page at which a key has arrived may have it. */
  route(key: Pressed, window: KeyTarget<Pressed>): boolean {
    // What an input method is composing has reached its field by another way.
    if (key.key === 'Process') return true;
    const target = this.#nextWindow ?? window;
    this.resume(target);
    // A wiki that does not answer must not keep the user from going on to another.
    const mayOvertake = this.#wait?.on === 'view' && this.#commandOf(key, target) && !this.#held.some(isTyping);
    if (this.#wait && !mayOvertake) this.#held.push(key);
    else if (this.#decide(key, target)) {
      if (target === window) return true;
      target.press(key);
    }
    return false;
  }

  /** A click in a window's own page may open or close something, as a key may. */
  clicked(window: KeyTarget<Pressed>): void {
    if (this.#held.length === 0 && !this.isLeaving(window.id)) this.#await(window, 'key');
  }

  /** A window's view may have been replaced, have become ready, or have got the keyboard back. */
  resume(window: KeyTarget<Pressed>): void {
    const { view } = window;
    // A view that has gone will never answer.
    if (this.#wait?.target === window && this.#wait.on === 'view' && view?.isLoading) this.#release();
    const keys = view && this.#typedAhead.get(view);
    if (!keys || view.isLoading || window.part !== 'view' || this.#wait) return;
    this.#typedAhead.delete(view);
    this.#held.unshift(...keys);
    this.#await(window, 'view');
  }

  /** Whether another window is about to become the active one. */
  isLeaving(windowId: string): boolean {
    return (this.#nextWindow?.id ?? windowId) !== windowId;
  }

  /** From now on, keys are for this window, once it is ready. */
  holdFor(target: KeyTarget<Pressed>): void {
    this.#next = { target, until: Date.now() + SWITCH_MS.most };
    this.#await(target, 'page');
  }

  /** The system has made a window the active one. An earlier request for another may still be on its way. */
  activated(windowId: string): void {
    if (this.#next?.target.id === windowId)
      this.#next.until = Math.min(this.#next.until, Date.now() + SWITCH_MS.afterwards);
  }

  /** A window has gone, and no other of the app takes over: its keys were meant for another program. */
  forget(windowId: string): void {
    if (this.#next?.target.id === windowId) this.#next = null;
    if (this.#wait?.target.id !== windowId) return;
    this.#held = [];
    this.#release();
  }

  taken(windowId: string): void {
    if (this.#wait?.target.id === windowId && this.#wait.on === 'key') this.#goOn();
  }

  settled(windowId: string, part: WindowPart, round: number): void {
    if (this.#wait?.target.id === windowId && this.#wait.on === part && round === this.#round) this.#goOn();
  }

  get #nextWindow(): KeyTarget<Pressed> | undefined {
    return this.#next && Date.now() < this.#next.until ? this.#next.target : undefined;
  }

  #commandOf(key: Pressed, window: KeyTarget<Pressed>): CommandId | undefined {
    if (key.type !== 'keyDown' || window.recordsShortcuts) return undefined;
    return commandFor(shortcutOf(key, this.#parts.isMac), this.#parts.shortcuts());
  }

  /** Gives whether the key has been put aside for a wiki that is loading. */
  #keepForLater(key: Pressed, { view, part }: KeyTarget<Pressed>, command: CommandId | undefined): boolean {
    if (part !== 'view' || !view?.isLoading) return false;
    const keys = this.#typedAhead.get(view);
    // The app's commands need no wiki, or wait for it by themselves. These two change where the next keys go in it.
    const isKept = command
      ? command === 'find' || (command === 'newNote' && keys !== undefined)
      : keys !== undefined || (isTyping(key) && !SCROLLING.includes(key.key));
    if (isKept) this.#typedAhead.set(view, [...(keys ?? []), key]);
    return isKept;
  }

  #decide(key: Pressed, window: KeyTarget<Pressed>, wasHeld = false): boolean {
    const command = this.#commandOf(key, window);
    if (this.#keepForLater(key, window, command)) return false;
    // An editor with a search of its own gets its key. If none uses it, the page runs the command.
    const isOffered = command === 'find' && window.part === 'view';
    if (command && !isOffered) {
      const round = this.#round;
      this.#parts.run(command, window.id);
      // A command that shows another window has had the keys held for that one.
      if (round === this.#round) this.#await(window, 'page');
      return false;
    }
    // Held keys come faster than anyone types, and so before what a wiki draws for one of them.
    const needsTime = window.part === 'page' ? mayMoveKeyboard(key) : wasHeld && mayBeWikiShortcut(key);
    if (isOffered || (key.type === 'keyDown' && needsTime)) this.#await(window, 'key');
    return true;
  }

  #await(target: KeyTarget<Pressed>, on: Wait<Pressed>['on']): void {
    clearTimeout(this.#wait?.timer);
    this.#wait = { target, on, timer: setTimeout(() => this.#goOn(), PATIENCE_MS[on]) };
    this.#round++;
    if (on !== 'key') target.settle(on, this.#round);
  }

  #goOn(): void {
    if (!this.#wait) return;
    const { target, on } = this.#wait;
    if (on === 'key') this.#await(target, 'page');
    else if (on === 'page' && target.part === 'view' && !target.view?.isLoading) this.#await(target, 'view');
    else this.#release();
  }

  #release(): void {
    if (!this.#wait) return;
    const { target, timer } = this.#wait;
    clearTimeout(timer);
    this.#wait = null;
    this.resume(target);
    // One of these keys may move the keyboard again, and then the rest go on waiting.
    for (let key; !this.#wait && (key = this.#held.shift());) if (this.#decide(key, target, true)) target.press(key);
  }
}

const isTyping = (key: Key): boolean => key.type === 'keyDown' && !isModifier(key);
