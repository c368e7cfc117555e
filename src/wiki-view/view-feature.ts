import type { ViewContracts, ViewSettings } from '../contracts/view.ts';
import type { Fields } from '../domain/fields.ts';
import type { Remotes } from '../ipc/contract.ts';
import type { TiddlyWiki } from '../tiddlywiki/types.ts';

/** The tiddler whose fields are the view's strings: the `view` section of every localization file. */
export const STRINGS = '$:/rockpool/strings';
/** The message that runs the command named in `param`, with an optional parameter `argument`. */
export const RUN_COMMAND = 'tm-rockpool-command';

/** What a feature adds to wiki views. Each file in features/ exports one as `feature`. */
export interface ViewFeature {
  /** Shadow tiddlers, which are never saved or exported. */
  shadows?(settings: ViewSettings): Fields[];
  /** Runs once TiddlyWiki has started. */
  start?($tw: TiddlyWiki, services: Remotes<ViewContracts>): void;
}
