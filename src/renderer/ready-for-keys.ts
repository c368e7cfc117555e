// The desktop app holds keys back while the keyboard moves, until the page that gets it says that it is ready.
import { useLayoutEffect } from 'react';
import { pause } from '../page-link/link.ts';

/** Data may be slow, and Escape must still close the dialog that waits for it. */
const DATA_PATIENCE_MS = 1000;
const pending = { page: 0, data: 0 };

export const isTextField = (element: Element | null): boolean =>
  element?.matches('textarea, input:not([type=checkbox], [type=radio], [type=button])') ?? false;

/** Keys wait while `isPending`: for a part of the page, or briefly for data that a field may depend on. */
export function useKeysWait(reason: keyof typeof pending, isPending: boolean): void {
  useLayoutEffect(() => {
    if (!isPending) return undefined;
    pending[reason]++;
    return () => void pending[reason]--;
  }, [reason, isPending]);
}

/** The fallback for something that is loaded on first use, and may take the keyboard. */
export function KeysWait(): null {
  useKeysWait('page', true);
  return null;
}

export async function whenReadyForKeys(): Promise<void> {
  const deadline = Date.now() + DATA_PATIENCE_MS;
  const awaitsData = (): boolean => pending.data > 0 && Date.now() < deadline && !isTextField(document.activeElement);
  do await pause(4);
  while (pending.page > 0 || awaitsData());
}
