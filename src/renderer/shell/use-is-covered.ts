import { useSyncExternalStore } from 'react';

export const isModalOpen = (): boolean => document.querySelector('body > .MuiModal-root') !== null;

function watchBody(onChange: () => void): () => void {
  const observer = new MutationObserver(onChange);
  observer.observe(document.body, { childList: true });
  return () => observer.disconnect();
}

/** Whether a dialog or a menu lies over the window. */
export const useIsCovered = (): boolean => useSyncExternalStore(watchBody, isModalOpen);
