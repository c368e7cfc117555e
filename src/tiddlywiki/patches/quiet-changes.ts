import type { Fields } from '../../domain/fields.ts';
import type { Tiddler, Wiki } from '../types.ts';
import { replaceDuring } from './patch.ts';

/**
 * Runs `read` while each title holds another tiddler, or none. Nobody hears of it: told of a change to a plugin,
 * TiddlyWiki would unload it or ask for a restart.
 */
export function withStandIns<T>(wiki: Wiki, standIns: [string, Fields | undefined][], read: () => T): T {
  const put = ([title, tiddler]: readonly [string, Fields | Tiddler | undefined]): void =>
    tiddler ? wiki.addTiddler(tiddler) : wiki.deleteTiddler(title);
  const displaced = standIns.map(([title]) => [title, wiki.getTiddler(title)] as const);
  const run = (): T => {
    try {
      standIns.forEach(put);
      return read();
    } finally {
      displaced.forEach(put);
    }
  };
  return replaceDuring(wiki, 'enqueueTiddlerEvent', () => undefined, run);
}
