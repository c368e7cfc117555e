// What a page does for the browser host, which has no windows or notifications of its own.
import { windowQuery, WINDOW_SIZES, type WindowRequest } from '../../domain/window-kinds.ts';

/** Opens the pop-up, or brings it forward. False if the browser has blocked it. */
export function openPopup(request: WindowRequest): boolean {
  const { width, height } = WINDOW_SIZES[request.kind];
  const query = windowQuery(request);
  // Asking for no address leaves a pop-up that is already open as it is.
  const popup = window.open('', `${location.pathname}${query}`, `popup,width=${width},height=${height}`);
  if (popup?.location.href === 'about:blank') popup.location.replace(new URL(`?${query}`, location.href));
  popup?.focus();
  return popup !== null;
}

export function showNotification(title: string, body: string, onClick: () => void): void {
  if (Notification.permission !== 'granted') return;
  new Notification(title, { body, icon: 'icon.svg' }).addEventListener('click', () => {
    window.focus();
    onClick();
  });
}
