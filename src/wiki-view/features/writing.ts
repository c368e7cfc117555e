import { resolveLink, REVEAL_HEADING, type LinkTarget } from '../../domain/heading-links.ts';
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';
import { OPEN_NOTE } from '../app-actions.ts';
import type { ViewFeature } from '../view-feature.ts';

function open($tw: TiddlyWiki, { note, heading }: LinkTarget): void {
  new $tw.Story().navigateTiddler(note);
  $tw.rootWidget.dispatchEvent({ type: REVEAL_HEADING, param: note, paramObject: { heading } });
}

export const feature: ViewFeature = {
  // TiddlyWiki's own sign of a read-only wiki, which the boxes of tasks go by.
  shadows: ({ workspace }) => (workspace.readOnly ? [{ title: '$:/status/IsReadOnly', text: 'yes' }] : []),

  start($tw) {
    $tw.rootWidget.addEventListener(OPEN_NOTE, ({ param: link }) => {
      if (!link) return;
      const target = resolveLink(link, (title) => $tw.wiki.getTiddler(title) !== undefined);
      open($tw, target.note === '' ? { note: link } : target);
    });
  },
};
