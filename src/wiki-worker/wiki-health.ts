import { codeWaiting } from '../contracts/code.ts';
import type { WikiHealth } from '../contracts/notes.ts';
import type { OpenWiki } from './open-wiki.ts';

const MAX_PROBLEMS = 500;

export function healthOf(wiki: OpenWiki): WikiHealth {
  const { files, sync, main } = wiki;
  const problems = [
    ...wiki.db.notices(),
    ...wiki.wikis.flatMap(({ problems }) => problems),
    ...wiki.pluginProblems,
    ...wiki.running.faults.problems,
    ...(sync?.problems() ?? []),
    ...wiki.router.problems(),
    ...files.problems(),
  ];
  const waitingCode = wiki.gate.waiting();
  // A command or a job has no window to ask in.
  if (waitingCode.length > 0 && (!sync || wiki.isBesideApp))
    problems.unshift(codeWaiting(waitingCode.map(({ title }) => title)));
  return {
    ...(waitingCode.length > 0 && { waitingCode }),
    problems: problems.slice(0, MAX_PROBLEMS),
    unsaved: wiki.held.report(),
    conflicts: wiki.shown.conflicts(),
    paused: files.awaySources.includes(main) ? { code: 'folder-away', details: { path: main.home } } : null,
  };
}
