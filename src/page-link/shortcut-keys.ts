import { commandFor, type CommandId, type ShortcutChoices } from '../domain/commands.ts';
import { shortcutOf } from '../domain/shortcuts.ts';

export const IS_MAC = navigator.platform.startsWith('Mac');

export const commandOf = (event: KeyboardEvent, choices: ShortcutChoices): CommandId | undefined =>
  commandFor(shortcutOf(event, IS_MAC), choices);

/** Runs the app's shortcuts in a page, unless something in it has used the keys. Returns the function that stops it. */
export function listenForShortcuts(choices: () => ShortcutChoices, run: (command: CommandId) => void): () => void {
  const onKey = (event: KeyboardEvent): void => {
    // TiddlyWiki sends a copy of an editor's key ahead of the real one, which follows unless the editor is in a frame.
    const isEarlyCopy = !event.isTrusted && !(document.activeElement instanceof HTMLIFrameElement);
    const command = event.defaultPrevented || isEarlyCopy ? undefined : commandOf(event, choices());
    if (!command) return;
    event.preventDefault();
    run(command);
  };
  window.addEventListener('keydown', onKey);
  return () => window.removeEventListener('keydown', onKey);
}

/** Tells the host once the page has dealt with a key or a click after which the host holds keys back. */
export function reportKeys(page: { keyTaken(): Promise<void> }, isAwaited: (event: KeyboardEvent) => boolean): void {
  const report = (): void => void page.keyTaken().catch(() => undefined);
  window.addEventListener('keydown', (event) => void (isAwaited(event) && setTimeout(report)), true);
  window.addEventListener('pointerup', () => setTimeout(report), true);
}
