import type { AgentWorkerContracts, NoteEdit, Scope } from '../../contracts/agent-worker.ts';
import { noSuchNote, refusal } from '../../domain/agent/refusal.ts';
import { reasonOf } from '../../domain/errors.ts';
import { withoutFields } from '../../domain/fields.ts';
import type { Services } from '../../ipc/contract.ts';
import type { Wiki } from '../../tiddlywiki/types.ts';
import type { OpenWiki } from '../open-wiki.ts';
import { commitEdit, undoEdit } from './apply-edits.ts';
import { noteErrors, wikiErrors } from './find-errors.ts';
import { watchOutsideEdits } from './outside-edits.ts';
import { planWrite, type Writable } from './plan-write.ts';
import { hiddenIn, withinScope } from './scoped-wiki.ts';

const OUTLINE_LINES = 2000;

/** TiddlyWiki would give the complaint as if it were a title. */
function checkFilter(wiki: Wiki, filter: string): void {
  try {
    wiki.parseFilter(filter);
  } catch (error) {
    throw refusal(`The filter is not valid: ${reasonOf(error)}`);
  }
}

function outline(wiki: Wiki, root: string, depth: number): string {
  const lines: string[] = [];
  const visit = (path: string[], parent: string): void => {
    for (const title of wiki.getTiddlersWithTag(parent)) {
      if (path.includes(title) || wiki.getTiddler(title)?.fields['draft.of'] !== undefined) continue;
      if (lines.push(`${'  '.repeat(path.length - 1)}- ${title}`) > OUTLINE_LINES) return;
      if (path.length < depth) visit([...path, title], title);
    }
  };
  visit([root], root);
  const cut = lines.length > OUTLINE_LINES ? [`[Cut after ${OUTLINE_LINES} lines.]`] : [];
  return [...lines.slice(0, OUTLINE_LINES), ...cut].join('\n');
}

function writable(open: OpenWiki, scope: Scope): Writable {
  const isHidden = hiddenIn(open, scope);
  return {
    isHidden,
    homeOf: (title) => open.router.subWikiOf(title)?.home,
    get: (title) => (isHidden(title) ? null : open.shown.get(title)),
    all: () => open.shown.all().filter(({ title }) => !isHidden(title)),
    now: open.running.$tw.utils.stringifyDate(new Date()),
  };
}

export function agentWorkerServices(opened: () => OpenWiki): Services<AgentWorkerContracts> {
  const started = (): Promise<OpenWiki> => opened().started();
  const within = async <T>(scope: Scope, read: (open: OpenWiki, wiki: Wiki) => T): Promise<T> => {
    const open = await started();
    return withinScope(open, scope, (wiki) => read(open, wiki));
  };
  const watches = new Map<number, () => Promise<NoteEdit[]>>();
  let lastWatch = 0;
  return {
    agent: {
      list: (filter, variables, { offset, limit }, scope) =>
        within(scope, ({ running }, wiki) => {
          checkFilter(wiki, filter);
          const titles = running.filter(filter, variables);
          const notes = titles.slice(offset, offset + limit).map((title) => running.get(title) ?? { title });
          return { total: titles.length, notes: notes.map((note) => withoutFields(note, ['text'])) };
        }),
      visible: async (titles, scope) => {
        const isHidden = hiddenIn(await started(), scope);
        return titles.filter((title) => !isHidden(title));
      },
      read: async (title, scope) => {
        const open = await started();
        return hiddenIn(open, scope)(title) ? null : (open.shown.get(title) ?? open.running.get(title));
      },
      renderNote: (title, scope) =>
        within(scope, ({ running }) => {
          if (!running.get(title)) throw noSuchNote(title);
          return running.render(title, 'text');
        }),
      renderText: (text, scope) => within(scope, ({ running }) => running.renderText(text)),
      outline: (title, depth, scope) => within(scope, (_open, wiki) => outline(wiki, title, depth)),
      errors: async (title, scope) => {
        if (title !== null) return within(scope, ({ running }, wiki) => noteErrors(running, wiki, title));
        return wikiErrors(await started(), scope);
      },
      plan: async (write, scope) => planWrite(writable(await started(), scope), write),
      commit: (edit, scope) =>
        opened().change(async () => commitEdit(await started(), edit, hiddenIn(opened(), scope))),
      startWatch: async () => {
        const end = await watchOutsideEdits(await started());
        watches.set(++lastWatch, end);
        return lastWatch;
      },
      endWatch: async (watch) => {
        const end = watches.get(watch);
        watches.delete(watch);
        return (await end?.()) ?? [];
      },
      undo: (edit) => opened().change(() => undoEdit(opened(), edit)),
    },
  };
}
