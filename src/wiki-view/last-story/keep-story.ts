import type { Scheme } from '../../domain/colours.ts';
import { LARGEST_STORY } from '../../domain/limits.ts';
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';
import { copyStory, frameOf, RIVER } from './copy-story.ts';

/** A pause this long after a change, so that typing never pays for a copy. */
const QUIET_MS = 1500;
const DEFAULT_STORY = '$:/DefaultTiddlers';

/**
 * Keeps a copy of the story that the wiki will next open with. `store` gets null when none may be shown. Gives the
 * function that does so at once.
 */
export function keepStory(
  { wiki }: TiddlyWiki,
  scheme: () => Scheme,
  store: (copy: string | null) => void,
): () => void {
  let stored: string | null | undefined;
  let copied: string[] = [];
  let isOutdated = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const latest = (): string | null | undefined => {
    if (wiki.getTiddlerText('$:/isEncrypted') === 'yes') return null;
    const titles = wiki.filterTiddlers(wiki.getTiddlerText(DEFAULT_STORY) ?? '');
    const river = document.querySelector(RIVER);
    // A wiki that always opens on the same notes does so even if the user has closed them.
    if (river && titles[0] !== undefined && !frameOf(river, titles[0])) return isOutdated ? null : stored;
    [copied, isOutdated] = [titles, false];
    const copy = JSON.stringify(copyStory(titles, scheme()));
    return copy.length > LARGEST_STORY ? null : copy;
  };
  const keepNow = (): void => {
    clearTimeout(timer);
    const copy = latest();
    if (copy !== undefined && copy !== stored) store((stored = copy));
  };
  wiki.addEventListener('change', (changes) => {
    isOutdated ||= [DEFAULT_STORY, ...copied].some((title) => Object.hasOwn(changes, title));
    clearTimeout(timer);
    timer = setTimeout(keepNow, QUIET_MS);
  });
  timer = setTimeout(keepNow, QUIET_MS);
  return keepNow;
}
