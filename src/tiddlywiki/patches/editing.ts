import type { EditWidget, ImportedFile, TiddlyWiki } from '../types.ts';
import { wrap } from './patch.ts';

/** Tells of an editor that TiddlyWiki's factory made whenever it reads its note, in the page, a dialog or a window. */
export function watchEditors($tw: TiddlyWiki, onEditor: (editor: EditWidget) => void): void {
  for (const { prototype } of Object.values($tw.rootWidget.widgetClasses ?? {})) {
    // A plugin's subclass, which inherits the method, may have taken the place of the factory's class.
    if (!prototype || !('getEditInfo' in prototype)) continue;
    wrap(prototype as EditWidget, 'getEditInfo', function (next) {
      onEditor(this);
      return next.call(this);
    });
  }
}

/** Puts `around` in the way of each file that is pasted, dropped or picked, whichever plugin then reads it. */
export function aroundFileReads(
  $tw: TiddlyWiki,
  around: (
    file: File,
    done: ImportedFile['callback'],
    read: (file: File, done: ImportedFile['callback']) => void,
  ) => void,
): void {
  wrap($tw.wiki, 'readFile', function (next, given, how) {
    const options = typeof how === 'function' ? { callback: how } : how;
    around(given, options.callback, (file, callback) => next.call(this, file, { ...options, callback }));
  });
}
