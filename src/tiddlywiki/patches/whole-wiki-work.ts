import { afterModules, coreWidget } from '../core-modules.ts';
import type { TiddlyWiki, Widget } from '../types.ts';
import { wrap } from './patch.ts';

const STARTUP_TAG = '$:/tags/StartupAction';

interface StagedLoad {
  isComplete: boolean;
  complete: Promise<void>;
  mirror: { ignoreEdit(title: string): void };
  editWhenComplete(edit: () => void): void;
}

/** Makes the work that spans the wiki wait until all of it is in the view: start-up actions, relinking and export. */
export function deferWholeWikiWork($tw: TiddlyWiki, load: StagedLoad): void {
  if (load.isComplete) return;
  const later = <T>(work: () => T): T | undefined => (load.isComplete ? work() : void load.complete.then(work));
  afterModules($tw, 'whole-wiki-work', () => {
    const { wiki } = $tw;
    wrap(coreWidget<Widget>($tw, 'widget').prototype, 'invokeActionsByTag', function (next, tag, ...rest) {
      if (!tag.startsWith(STARTUP_TAG)) return next.call(this, tag, ...rest);
      later(() => {
        const before = { ...wiki.changedTiddlers };
        next.call(this, tag, ...rest);
        // Stock TiddlyWiki saves only what the actions after the first render change.
        const changed = Object.keys(wiki.changedTiddlers ?? {}).filter((title) => !Object.hasOwn(before, title));
        if (!tag.endsWith('/PostRender')) changed.forEach((title) => load.mirror.ignoreEdit(title));
      });
    });
    wrap(wiki, 'relinkTiddler', (next, ...args) => load.editWhenComplete(() => next.apply(wiki, args)));
    wrap($tw.SaverHandler.prototype, 'saveWiki', function (next, ...args) {
      return later(() => next.apply(this, args));
    });
  });
}
