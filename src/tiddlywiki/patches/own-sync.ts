import { afterModules } from '../core-modules.ts';
import type { Tiddler, TiddlyWiki } from '../types.ts';
import { replace, wrap } from './patch.ts';

interface Sync {
  hasUnsaved: boolean;
  start(): void;
  flush(): Promise<void>;
}

/** There is one save path, so no sync adaptor that a wiki brings may start. In a view, `sync` stands for the syncer. */
export function takeOverSync($tw: TiddlyWiki, sync?: Sync): void {
  afterModules($tw, 'own-adaptor', () => {
    replace($tw.modules.types, 'syncadaptor', {});
    if (!sync) return;
    // This saver would probe the page's address for WebDAV.
    delete $tw.modules.types.saver?.['$:/core/modules/savers/put.js'];
    $tw.modules.define('$:/rockpool/adaptor', 'syncadaptor', {
      adaptorClass: class {
        name = 'rockpool';
      },
    });
    // Plugins ask the syncer these two things.
    class Syncer {
      constructor() {
        sync?.start();
      }
      isDirty = (): boolean => sync?.hasUnsaved ?? false;
      syncFromServer = (): void => void sync?.flush();
    }
    replace($tw, 'Syncer', Syncer);
  });
}

/** Tells of a draft as it is opened. A change listener runs a moment later, when its note may be another version. */
export function watchNewDrafts($tw: TiddlyWiki, isReceiving: () => boolean, onDraft: (draft: Tiddler) => void): void {
  wrap($tw.wiki, 'addTiddler', function (next, given) {
    if (isReceiving()) return next.call(this, given);
    const tiddler = given instanceof $tw.Tiddler ? given : new $tw.Tiddler(given);
    if ('draft.of' in tiddler.fields && !$tw.wiki.tiddlerExists(tiddler.fields.title)) onDraft(tiddler);
    return next.call(this, tiddler);
  });
}
