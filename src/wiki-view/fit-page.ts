import type { ViewContracts } from '../contracts/view.ts';
import type { Remotes } from '../ipc/contract.ts';
import { openOutsideLinksOutside } from './outside-links.ts';

/** Makes links and the page's own dialogs work in the host. It runs before any of the wiki's code. */
export function fitPageToHost({ shell, page }: Remotes<ViewContracts>): void {
  openOutsideLinksOutside((link) => void page.openLink(link));
  for (const name of ['alert', 'confirm'] as const) {
    const ask = window[name].bind(window);
    const askAndRefocus = (message?: string): unknown => {
      const answer = ask(message);
      shell.dialogClosed().catch(() => undefined);
      return answer;
    };
    Object.assign(window, { [name]: askAndRefocus });
  }
}
