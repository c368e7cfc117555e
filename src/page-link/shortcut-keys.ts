import { commandFor, type CommandId, type ShortcutChoices } from '../domain/commands.ts';
import { shortcutOf } from '../domain/shortcuts.ts';

export const IS_MAC = navigator.platform.startsWith('Mac');

/** Runs the app's shortcuts in a page, unless something in it has used the keys. Returns the function that stops it. */
export function listenForShortcuts(choices: () => ShortcutChoices, run: (command: CommandId) => void): () => void {
  const onKey = (event: KeyboardEvent): void => {
    const command = event.defaultPrevented ? undefined : commandFor(shortcutOf(event, IS_MAC), choices());
    if (!command) return;
    event.preventDefault();
    run(command);
  };
  window.addEventListener('keydown', onKey);
  return () => window.removeEventListener('keydown', onKey);
}
