// The system's dialogs belong to the active window. One that did not would fall behind it whenever a page takes the keyboard.
import type { MessageBoxOptions, SaveDialogOptions } from 'electron';
import type { ElectronApi } from './electron-api.ts';

/** Gives the index of the button that was chosen. */
export async function askWithButtons({ dialog, BaseWindow }: ElectronApi, options: MessageBoxOptions): Promise<number> {
  const owner = BaseWindow.getFocusedWindow();
  return (await (owner ? dialog.showMessageBox(owner, options) : dialog.showMessageBox(options))).response;
}

/** Gives an empty path if the user cancels. */
export async function askWhereToSave({ dialog, BaseWindow }: ElectronApi, options: SaveDialogOptions): Promise<string> {
  const owner = BaseWindow.getFocusedWindow();
  return (await (owner ? dialog.showSaveDialog(owner, options) : dialog.showSaveDialog(options))).filePath;
}
