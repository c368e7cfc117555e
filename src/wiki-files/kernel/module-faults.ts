import { AsyncLocalStorage } from 'node:async_hooks';
import { createContext, Script } from 'node:vm';
import { Subject } from 'rxjs';
import { causeOf, RockpoolError, type ErrorData } from '../../domain/errors.ts';
import { moduleProblem } from '../../tiddlywiki/module-problem.ts';
import { moduleBehind, type Guard } from '../../tiddlywiki/patches/guard-modules.ts';
import type { TiddlyWiki } from '../../tiddlywiki/types.ts';

/** How long a module may keep the thread to itself. It gets a millisecond more for each note. */
const PATIENCE_MS = 10_000;
const TIMED_OUT = 'ERR_SCRIPT_EXECUTION_TIMEOUT';
const CALL = new Script('code()');
const caller = createContext();

/** The module that the running code descends from, through any timer, promise or callback. */
const ancestor = new AsyncLocalStorage<{ title: string; faults: ModuleFaults }>();
/** How many filters and renderings are under way, in which any module may run. */
let answering = 0;

/** Knows which of a wiki's modules have failed in this thread, and ends one that runs for ever. */
export class ModuleFaults {
  readonly changed$ = new Subject<void>();
  readonly #tw: TiddlyWiki;
  readonly #problems = new Map<string, ErrorData>();
  readonly #endless = new Set<string>();
  readonly #leftOut = new Set<string>();
  #isTimed = false;
  #patienceMs: number;

  constructor($tw: TiddlyWiki, patienceMs = PATIENCE_MS) {
    this.#tw = $tw;
    this.#patienceMs = patienceMs;
  }

  get problems(): ErrorData[] {
    return [...this.#problems.values()];
  }

  /** Whether a filter may now give another answer than its author meant. */
  get affectFilters(): boolean {
    const { titles } = this.#tw.modules;
    return this.#leftOut.values().some((title) => /filter|macro/.test(titles[title]?.moduleType ?? ''));
  }

  guard(notes: number): Guard {
    this.#patienceMs += notes;
    return {
      run: (title, code) => this.#run(title, code),
      failed: (title, error) => this.failed(title, error),
      unreadable: (title) => this.#add(title, { code: 'plugin-unreadable', details: { title } }),
      leftOut: (title) => this.#leftOut.add(title),
      coversTimers: true,
    };
  }

  failed(title: string, error?: unknown): void {
    const isEndless = causeOf(error) === TIMED_OUT;
    if (isEndless) this.#endless.add(title);
    this.#add(title, moduleProblem(this.#tw, 'module-passed-over', title, isEndless ? undefined : error));
  }

  /** Runs a filter or a rendering. If one of the wiki's modules makes it fail, the error says which. */
  naming<T>(work: () => T): T {
    answering++;
    try {
      return work();
    } catch (error) {
      const title = error instanceof RockpoolError ? undefined : moduleBehind(this.#tw, error);
      throw title === undefined ? error : RockpoolError.from(moduleProblem(this.#tw, 'module-failed', title, error));
    } finally {
      answering--;
    }
  }

  #add(title: string, problem: ErrorData): void {
    if (this.#problems.has(title)) return;
    this.#problems.set(title, problem);
    this.changed$.next();
  }

  #run<T>(title: string, code: () => T): T {
    if (this.#endless.has(title)) throw new Error(`${title} was stopped.`);
    return ancestor.run({ title, faults: this }, () => {
      if (this.#isTimed) return code();
      this.#isTimed = true;
      try {
        return CALL.runInContext(Object.assign(caller, { code }), {
          timeout: this.#patienceMs,
          displayErrors: false,
        }) as T;
      } finally {
        this.#isTimed = false;
      }
    });
  }
}

/** For the entry of a thread that runs wikis: nothing that a wiki's module has set going ends the thread. */
export function outliveModules(): void {
  process.on('unhandledRejection', (reason) => {
    const module = ancestor.getStore();
    console.error('A promise was rejected:', reason);
    module?.faults.failed(module.title, reason);
  });
  const onUncaught = (error: unknown): void => {
    const module = ancestor.getStore();
    if (module) return module.faults.failed(module.title, error);
    process.off('uncaughtException', onUncaught);
    process.nextTick(() => {
      throw error;
    });
  };
  process.on('uncaughtException', onUncaught);
  const exit = process.exit.bind(process);
  // eslint-disable-next-line no-restricted-syntax -- this is Node's, not TiddlyWiki's
  process.exit = (status) => {
    if (answering > 0 || ancestor.getStore()) throw new Error(`process.exit(${status ?? ''})`);
    return exit(status);
  };
}
