import assert from 'node:assert/strict';
import type { DesktopHost } from './desktop-host.ts';
import { eventually } from './eventually.ts';
import type { PrivateDesktop } from './private-desktop.ts';

/** Does what opens a menu, and waits until the menu is on the screen. */
export async function openMenu(desktop: PrivateDesktop, open: () => Promise<unknown>): Promise<void> {
  const before = await desktop.windows();
  await open();
  await eventually(async () =>
    assert.ok(
      (await desktop.windows()).some((id) => !before.includes(id)),
      'No menu has opened.',
    ),
  );
}

/** Goes down the open menu's usable entries, and chooses the one that it comes to. */
export function chooseEntry(desktop: PrivateDesktop, steps: number): Promise<void> {
  return desktop.press(...Array<string>(steps).fill('ArrowDown'), 'Enter');
}

/** A menu's words cannot be read off the screen. Gives the function that lists the usable entries of the last one. */
export async function watchContextMenus({ mainProcess }: DesktopHost): Promise<() => Promise<string[]>> {
  await mainProcess.run(({ Menu }) => {
    const { popup } = Menu.prototype as { popup: (this: Electron.Menu, options?: Electron.PopupOptions) => void };
    Menu.prototype.popup = function (options) {
      Menu.prototype.popup = popup;
      Object.assign(globalThis, { lastMenu: this });
      popup.call(this, options);
    };
  });
  return () =>
    mainProcess.run(() =>
      (globalThis as never as { lastMenu: Electron.Menu }).lastMenu.items
        .filter(({ type, enabled }) => type !== 'separator' && enabled)
        .map(({ label }) => label),
    );
}
