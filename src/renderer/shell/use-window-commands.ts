import { use, useEffect, useEffectEvent, useState } from 'react';
import type { WindowCommand } from '../../contracts/windows.ts';
import { acrossReconnects } from '../../page-link/link.ts';
import { useApp } from '../app-context.ts';
import { whenReadyForKeys } from '../ready-for-keys.ts';
import { openPopup, showNotification } from './browser-windows.ts';
import { NoticesContext } from './notices.tsx';

/** Takes the app's orders for this window. Those that every window obeys are done here; the rest go to `onCommand`. */
export function useWindowCommands(onCommand?: (command: WindowCommand) => void): void {
  const { services, attempt } = useApp();
  const { add } = use(NoticesContext);
  // As state, so that it is answered only after what the orders before it have changed is on the screen.
  const [round, setRound] = useState<number>();
  useEffect(() => {
    if (round !== undefined) attempt(whenReadyForKeys().then(() => services.page.settled(round)));
  }, [services, attempt, round]);
  const obey = useEffectEvent((command: WindowCommand) => {
    switch (command.type) {
      case 'show-error':
        return add({ error: command.error });
      case 'open-popup':
        return openPopup(command.request) ? undefined : add({ blockedPopup: command.request });
      case 'settle':
        return setRound(command.round);
      case 'keyboard-left':
        // Or the next dialog would hand the keyboard back to a button that the user has long left.
        return void (document.hasFocus() || (document.activeElement as HTMLElement | null)?.blur());
      case 'close':
        return window.close();
      case 'notify':
        return showNotification(command.title, command.body, () =>
          attempt(services.window.notificationClicked(command.id)),
        );
      default:
        return onCommand?.(command);
    }
  });
  useEffect(() => {
    const subscription = services.window.commands$().pipe(acrossReconnects()).subscribe(obey);
    return () => subscription.unsubscribe();
  }, [services]);
}
