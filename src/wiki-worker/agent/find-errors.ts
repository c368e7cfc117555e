import { basename } from 'node:path';
import { noSuchNote } from '../../domain/agent/refusal.ts';
import { reasonOf, wordError, type ErrorData } from '../../domain/errors.ts';
import type { RunningWiki } from '../running-wiki/running-wiki.ts';
import type { OpenWiki } from '../open-wiki.ts';
import type { FullWiki } from './scoped-wiki.ts';

/** How TiddlyWiki shows a fault in a note that it renders. */
const SHOWN_FAULT = /class="[^"]*\btc-error\b[^"]*"[^>]*>([^<]+)|((?:Filter error:|Undefined widget ')[^<]*)/g;

export function noteErrors(running: RunningWiki, wiki: FullWiki, title: string): string[] {
  if (!wiki.getTiddler(title)) throw noSuchNote(title);
  const missing = wiki.getTiddlerLinks(title).filter((target) => !wiki.getTiddler(target));
  const links = missing.map((target) => `It links to ${JSON.stringify(target)}, which does not exist.`);
  try {
    const faults = [...running.render(title, 'html').matchAll(SHOWN_FAULT)].map(([, one, other]) => one ?? other ?? '');
    return [...new Set(faults), ...links];
  } catch (error) {
    return [`It cannot be rendered: ${reasonOf(error)}`, ...links];
  }
}

/** The wiki's health, less whatever names a hidden note or a file of a hidden sub-wiki. */
export function wikiErrors(open: OpenWiki, isHidden: (title: string) => boolean, includeSubWikis: boolean): string[] {
  const { problems, unsaved, conflicts, paused } = open.health();
  const homes = includeSubWikis ? [] : open.router.subWikis.map(({ source }) => basename(source.home));
  const isOpen = ({ details }: ErrorData): boolean =>
    Object.values(details)
      .map(String)
      .every((value) => !isHidden(value) && !homes.some((home) => value.includes(home)));
  const held = unsaved.filter(({ title }) => !isHidden(title)).map(({ error }) => error);
  return [
    ...[...(paused ? [paused] : []), ...problems, ...held].filter(isOpen).map((error) => wordError(error)),
    ...conflicts
      .filter(({ title, copy }) => !isHidden(title) && !isHidden(copy))
      .map(({ title, copy }) => `${JSON.stringify(title)} is in conflict with ${JSON.stringify(copy)}.`),
  ];
}
