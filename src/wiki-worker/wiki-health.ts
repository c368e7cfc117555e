import { codeWaiting } from '../contracts/code.ts';
import type { WikiHealth } from '../contracts/notes.ts';
import type { ErrorData } from '../domain/errors.ts';
import type { WikiFolder } from '../storage/wiki-info.ts';
import type { Source } from '../wiki-files/disk/sources.ts';
import type { CodeGate } from './code-gate/code-gate.ts';
import type { PrivacyParts } from './current-privacy.ts';
import type { HeldEdits } from './store/held-edits.ts';
import type { DiskSync } from './watch/disk-sync.ts';

interface HealthParts extends PrivacyParts {
  wikis: WikiFolder[];
  main: Source;
  pluginProblems: ErrorData[];
  gate: CodeGate;
  held: HeldEdits;
  sync: DiskSync | undefined;
  isBesideApp: boolean;
}

const MAX_PROBLEMS = 500;

export function healthOf(wiki: HealthParts): WikiHealth {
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
