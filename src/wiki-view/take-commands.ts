import type { ViewContracts, ViewSettings } from '../contracts/view.ts';
import { mayBeWikiShortcut } from '../domain/shortcuts.ts';
import type { Remotes } from '../ipc/contract.ts';
import { acrossReconnects } from '../page-link/link.ts';
import { commandOf, listenForShortcuts, reportKeys } from '../page-link/shortcut-keys.ts';
import type { TiddlyWiki } from '../tiddlywiki/types.ts';
import { connectActions } from './app-actions.ts';
import { keepCaretThroughRefreshes } from './caret.ts';
import type { ViewSync } from './sync/view-sync.ts';
import { catchTypeAhead } from './type-ahead.ts';

/** Does what the app asks of a running view, and passes the app's shortcuts on. */
export function takeCommands(
  $tw: TiddlyWiki,
  { shell, page }: Remotes<ViewContracts>,
  sync: ViewSync,
  settings: () => ViewSettings,
  onFlush: () => void,
): void {
  const act = connectActions($tw, { shell, page }, settings().workspace.id);
  keepCaretThroughRefreshes($tw);
  reportKeys(page, (event) => mayBeWikiShortcut(event) || commandOf(event, settings().shortcuts) !== undefined);
  listenForShortcuts(
    () => settings().shortcuts,
    (command) => {
      void shell.runCommand(command, undefined);
      if (command === 'palette') catchTypeAhead((typed) => void shell.runCommand(command, typed));
    },
  );
  shell
    .commands$()
    .pipe(acrossReconnects())
    .subscribe((command) => {
      if (command.type === 'flush') {
        void sync.flush().then(() => shell.flushed(!sync.hasUnsaved));
        onFlush();
      } else if (command.type === 'retry-unsaved') sync.retryFailed();
      else act(command);
    });
}
