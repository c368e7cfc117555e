import type { Scope } from '../../contracts/agent-worker.ts';
import { noSuchNote } from '../../domain/agent/refusal.ts';
import { reasonOf, wordError, type ErrorData } from '../../domain/errors.ts';
import type { Wiki } from '../../tiddlywiki/types.ts';
import type { RunningWiki } from '../running-wiki/running-wiki.ts';
import type { OpenWiki } from '../open-wiki.ts';
import { hiddenIn } from './scoped-wiki.ts';

/** How TiddlyWiki shows a fault in a note that it renders. */
const SHOWN_FAULT = /class="[^"]*\btc-error\b[^"]*"[^>]*>([^<]+)|((?:Filter error:|Undefined widget ')[^<]*)/g;

export function noteErrors(running: RunningWiki, wiki: Wiki, title: string): string[] {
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

/** The wiki's health, less whatever names a hidden note, its file or a hidden sub-wiki. */
export function wikiErrors(open: OpenWiki, scope: Scope): string[] {
  const { problems, unsaved, conflicts, paused } = open.health();
  const isHidden = hiddenIn(open, scope);
  const privacy = scope.includeSubWikis ? undefined : open.privacy();
  const tells = (value: string): boolean =>
    isHidden(value) ||
    privacy?.isNamedIn(value) === true ||
    open.files.index.files.get(value)?.notes.some(({ title }) => isHidden(title)) === true;
  const isOpen = ({ details }: ErrorData): boolean => !Object.values(details).map(String).some(tells);
  const held = unsaved.filter(({ title }) => !isHidden(title)).map(({ error }) => error);
  return [
    ...[...(paused ? [paused] : []), ...problems, ...held].filter(isOpen).map((error) => wordError(error)),
    ...conflicts
      .filter(({ title, copy }) => !isHidden(title) && !isHidden(copy))
      .map(({ title, copy }) => `${JSON.stringify(title)} is in conflict with ${JSON.stringify(copy)}.`),
  ];
}
