import { runInNewContext } from 'node:vm';
import type { Scope } from '../../contracts/agent-worker.ts';
import { refusal } from '../../domain/agent/refusal.ts';
import { causeOf } from '../../domain/errors.ts';
import { asTheWiki, recover, without } from '../../tiddlywiki/patches/partial-wiki.ts';
import type { Wiki } from '../../tiddlywiki/types.ts';
import type { OpenWiki } from '../open-wiki.ts';

/** Honest work takes longer in a large wiki. */
const secondsFor = ({ shown }: OpenWiki): number => Math.min(20, 5 + Math.floor(shown.count / 5000));

const hidesNothing = (): boolean => false;

/** Whether a title is out of an agent's sight. The shadows of a private plugin are. */
export function hiddenIn(open: OpenWiki, { includeSubWikis }: Scope): (title: string) => boolean {
  const privacy = includeSubWikis ? undefined : open.privacy();
  if (!privacy || privacy.isEmpty) return hidesNothing;
  const wiki = open.running.$tw.wiki;
  return (title) => privacy.has(title) || privacy.has(wiki.getShadowSource(title) ?? '');
}

/** Runs `read` with TiddlyWiki seeing only what the scope allows. A model's filter may never end, hence the limit. */
export function withinScope<T>(open: OpenWiki, scope: Scope, read: (wiki: Wiki) => T): T {
  const { $tw } = open.running;
  const real = $tw.wiki;
  const isHidden = hiddenIn(open, scope);
  const wiki = isHidden === hidesNothing ? real : without(real, isHidden);
  const limit = { timeout: secondsFor(open) * 1000 };
  try {
    return asTheWiki($tw, wiki, () => runInNewContext('run()', { run: () => read(wiki) }, limit) as T);
  } catch (error) {
    if (causeOf(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    recover(real);
    throw refusal(`This took more than ${secondsFor(open)} s, and was stopped.`);
  }
}
