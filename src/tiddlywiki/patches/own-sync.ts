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

/** Puts `around` in the way of every note that is written into the wiki. It calls `write`, with that note or another. */
export function aroundWrites(
  $tw: TiddlyWiki,
  around: (tiddler: Tiddler, write: (tiddler: Tiddler) => void) => void,
): void {
  wrap($tw.wiki, 'addTiddler', function (next, given) {
    around(given instanceof $tw.Tiddler ? given : new $tw.Tiddler(given), (tiddler) => next.call(this, tiddler));
  });
}
