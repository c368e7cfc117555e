import { readingsOf, resolveLink, REVEAL_HEADING, type LinkTarget } from '../../domain/heading-links.ts';
import { formatTitleList } from '../../domain/title-list.ts';
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';
import { OPEN_NOTE } from '../app-actions.ts';
import type { ViewFeature } from '../view-feature.ts';

const STORY = '$:/StoryList';

function open($tw: TiddlyWiki, { note, heading }: LinkTarget): void {
  new $tw.Story().navigateTiddler(note);
  $tw.rootWidget.dispatchEvent({ type: REVEAL_HEADING, param: note, paramObject: { heading } });
}

export const feature: ViewFeature = {
  // TiddlyWiki's own sign of a read-only wiki, which the boxes of tasks go by.
  shadows: ({ workspace }) => (workspace.readOnly ? [{ title: '$:/status/IsReadOnly', text: 'yes' }] : []),

  start($tw, services) {
    const isHere = (title: string): boolean => $tw.wiki.getTiddler(title) !== undefined;

    /** Opens the likely note at once. In a large wiki one with a longer title may be on its way, so the worker is asked. */
    async function openLink(link: string): Promise<void> {
      const target = resolveLink(link, isHere);
      const guess = target.note === '' ? { note: link } : target;
      const wasOpen = $tw.wiki.getTiddlerList(STORY).includes(guess.note);
      open($tw, guess);
      if (guess.heading === undefined) return;

      const titles = readingsOf(link).map(({ note }) => note);
      const answer = await services.wiki.fetch(titles).catch(() => undefined);
      const stored = answer?.changes.filter(({ fields }) => fields).map(({ title }) => title) ?? [];
      const meant = resolveLink(link, (title) => isHere(title) || stored.includes(title));
      const story = $tw.wiki.getTiddlerList(STORY);
      if (meant.note === guess.note || !story.includes(guess.note)) return;
      const kept = story.filter((title) => wasOpen || title !== guess.note);
      $tw.wiki.addTiddler({ title: STORY, text: '', list: formatTitleList(kept) });
      open($tw, meant);
    }

    $tw.rootWidget.addEventListener(OPEN_NOTE, ({ param }) => void (param && openLink(param)));
  },
};
