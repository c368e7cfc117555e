import type { TiddlyWiki, Widget } from '../types.ts';
import type { ViewSync } from '../../wiki-view/sync/view-sync.ts';

const STARTUP_TAG = '$:/tags/StartupAction';

/** Makes the work that spans the wiki wait until all of it is in the view: start-up actions, relinking and export. */
export function deferWholeWikiWork($tw: TiddlyWiki, sync: ViewSync): void {
  if (sync.isComplete) return;
  const { wiki } = $tw;
  const later = (work: () => void): void => (sync.isComplete ? work() : void sync.complete.then(work));

  const { prototype } = ($tw.modules.execute('$:/core/modules/widgets/widget.js') as { widget: { prototype: Widget } })
    .widget;
  const invoke = Reflect.get(prototype, 'invokeActionsByTag');
  prototype.invokeActionsByTag = function (tag, ...rest) {
    if (!tag.startsWith(STARTUP_TAG)) return invoke.call(this, tag, ...rest);
    later(() => {
      const before = { ...wiki.changedTiddlers };
      invoke.call(this, tag, ...rest);
      // Stock TiddlyWiki saves only what the actions after the first render change.
      const changed = Object.keys(wiki.changedTiddlers ?? {}).filter((title) => !Object.hasOwn(before, title));
      if (!tag.endsWith('/PostRender')) changed.forEach((title) => sync.mirror.ignoreEdit(title));
    });
  };

  const relink = wiki.relinkTiddler.bind(wiki);
  wiki.relinkTiddler = (...args) => sync.editWhenComplete(() => relink(...args));

  const { prototype: saver } = $tw.SaverHandler;
  const save = Reflect.get(saver, 'saveWiki');
  saver.saveWiki = function (options) {
    later(() => save.call(this, options));
  };
}
