// A wiki's own JavaScript must not keep the wiki from opening. What fails is named and passed over. The core's and
// Rockpool's modules are left as they are.
import { isBuiltInPlugin } from '../../domain/built-in-plugins.ts';
import { reasonOf } from '../../domain/errors.ts';
import { afterModules, coreWidget } from '../core-modules.ts';
import type { ModuleContext, StartupTask, TiddlyWiki, Widget } from '../types.ts';
import { wrap } from './patch.ts';
import { withStandIns } from './quiet-changes.ts';

/** How long the start waits for a module that is to call back. */
const CALLBACK_MS = 5000;
const CORE = ['$:/core', '$:/core-server'];

export interface Guard {
  /** Runs code of one module. */
  run<T>(title: string, code: () => T): T;
  /** Hears of each module that is passed over. One that never finished has no error. */
  failed(title: string, error?: unknown): void;
  /** Hears of each plugin whose content cannot be read. */
  unreadable?(title: string): void;
  /** Hears of each module whose own text fails, so that what it exports is missing. */
  leftOut?(title: string): void;
  /** Whether what a module's timers call goes through `run` too. */
  coversTimers?: boolean;
}

/** The plugin that a module is from, unless a note holds it. */
const pluginOf = ({ wiki }: TiddlyWiki, title: string): string | null =>
  wiki.tiddlerExists(title) ? null : wiki.getShadowSource(title);

/** A module's title with its plugin's. */
export function moduleName($tw: TiddlyWiki, title: string): string {
  const plugin = pluginOf($tw, title);
  return plugin === null ? title : `${title} (${plugin})`;
}

/** Whether a module is the wiki's own, and neither the core's nor Rockpool's. */
export function isWikis($tw: TiddlyWiki, title: string): boolean {
  const plugin = pluginOf($tw, title);
  return plugin === null ? $tw.wiki.tiddlerExists(title) : !CORE.includes(plugin) && !isBuiltInPlugin(plugin);
}

/** The wiki's module that is nearest to where an error was thrown, if there is one in its stack. */
export function moduleBehind($tw: TiddlyWiki, error: unknown): string | undefined {
  const titles = Object.keys($tw.modules.titles).filter((title) => isWikis($tw, title));
  const frames = String((error as Partial<Error> | null)?.stack).split('\n');
  return frames
    .values()
    .flatMap((frame) => titles.filter((title) => frame.includes(`(${title}:`) || frame.includes(`at ${title}:`)))
    .next().value;
}

function guardTimers(context: ModuleContext, title: string, guard: Guard): void {
  for (const name of ['setTimeout', 'setInterval'] as const) {
    const start = context[name];
    context[name] = (callback, ...rest) =>
      start(
        function (this: unknown, ...args) {
          try {
            guard.run(title, () => callback.apply(this, args));
          } catch (error) {
            guard.failed(title, error);
          }
        },
        ...rest,
      );
  }
}

/** A module whose own text fails is left out. If it stood in for the core's or a plugin's, that one runs instead. */
function guardLoading($tw: TiddlyWiki, guard: Guard): void {
  const { modules, utils, wiki } = $tw;
  const failures = new WeakMap<object, unknown>();
  wrap(utils, 'evalSandboxed', (next, code, given, title, ...rest) => {
    // Plugins also call this, for code that is no module.
    const context = given as ModuleContext;
    const evaluate = (text: string): unknown => next.call(utils, text, context, title, ...rest);
    if ((given as Partial<ModuleContext> | undefined)?.module?.id !== title || !isWikis($tw, title))
      return evaluate(code);
    const { module, exports } = context;
    if (guard.coversTimers) guardTimers(context, title, guard);
    const originals = [wiki.getShadowSource(title) ?? '', ...CORE].flatMap(
      (plugin) => wiki.getPluginInfo(plugin)?.tiddlers?.[title]?.text ?? [],
    );
    for (const text of new Set([code, ...originals])) {
      failures.delete(exports);
      try {
        return guard.run(title, () => evaluate(text));
      } catch (error) {
        guard.leftOut?.(title);
        guard.failed(title, error);
        failures.set((module.exports = exports), error);
      }
    }
    return exports;
  });
  wrap(modules, 'execute', (next, ...args) => {
    const exports = next.apply(modules, args);
    if (failures.has(exports as object)) throw failures.get(exports as object);
    return exports;
  });
  wrap(modules, 'forEachModuleOfType', (_next, type, visit) => {
    for (const title of Object.keys(modules.types[type] ?? {})) {
      try {
        visit(title, modules.execute(title));
      } catch (error) {
        if (!isWikis($tw, title)) throw error;
        guard.failed(title, error);
      }
    }
  });
  wrap(wiki, 'readPluginInfo', (next, titles) => {
    const read = next.call(wiki, titles) as { modifiedPlugins: string[] };
    for (const title of read.modifiedPlugins.filter((plugin) => !wiki.getPluginInfo(plugin)?.tiddlers)) {
      guard.unreadable?.(title);
      const empty = { title, type: 'application/json', 'plugin-type': 'plugin', text: '{}' };
      withStandIns(wiki, [[title, empty]], () => next.call(wiki, [title]));
    }
    return read;
  });
}

/** The same task, which always finishes, and stays synchronous if it was. */
function finishing(task: StartupTask, title: string, guard: Guard): StartupTask {
  const callsBack = Object.hasOwn(task, 'synchronous') && !task.synchronous;
  const startup = (): Promise<unknown> | undefined => {
    const { promise, resolve } = Promise.withResolvers<unknown>();
    const state = { isDone: false };
    const done = (): void => resolve((state.isDone = true));
    const fail = (error?: unknown): void => {
      guard.failed(title, error);
      done();
    };
    try {
      const result = guard.run(title, () => (callsBack ? task.startup(done) : task.startup())) as
        Partial<PromiseLike<unknown>> | undefined;
      if (typeof result?.then === 'function') result.then(callsBack ? undefined : done, fail);
      else if (!callsBack) done();
    } catch (error) {
      fail(error);
    }
    if (state.isDone) return undefined;
    const timer = setTimeout(fail, CALLBACK_MS);
    return promise.finally(() => clearTimeout(timer));
  };
  return { ...task, synchronous: true, startup };
}

/** One listener's failure must not keep a change from the others, among them the one that saves it. */
function guardListeners($tw: TiddlyWiki, guard: Guard, running: () => string | undefined): void {
  const { wiki } = $tw;
  const guarded = new WeakMap<object, Parameters<typeof wiki.addEventListener>[1]>();
  wrap(wiki, 'addEventListener', (next, type, listener) => {
    const owner = running();
    const safe: typeof listener = function (this: unknown, ...args) {
      try {
        if (owner === undefined) listener.apply(this, args);
        else guard.run(owner, () => listener.apply(this, args));
      } catch (error) {
        const title = moduleBehind($tw, error) ?? owner;
        if (title === undefined) throw error;
        guard.failed(title, error);
      }
    };
    if (!guarded.has(listener)) guarded.set(listener, safe);
    next.call(wiki, type, guarded.get(listener) ?? safe);
  });
  wrap(wiki, 'removeEventListener', (next, type, listener) => next.call(wiki, type, guarded.get(listener) ?? listener));
}

function guardStartupActions($tw: TiddlyWiki, guard: Guard): void {
  afterModules($tw, 'guard-actions', () => {
    wrap(coreWidget<Widget>($tw, 'widget').prototype, 'invokeActionsByTag', function (next, tag, ...rest) {
      if (!tag.startsWith('$:/tags/StartupAction')) return next.call(this, tag, ...rest);
      try {
        guard.run(tag, () => next.call(this, tag, ...rest));
      } catch (error) {
        guard.failed(moduleBehind($tw, error) ?? tag, error);
      }
    });
  });
}

/**
 * Starts TiddlyWiki by calling `begin`. It fails only if one of the core's own steps does, and then names the wiki's
 * module that is to blame.
 */
export function startGuarded($tw: TiddlyWiki, outer: Guard, begin: (done: () => void) => void): Promise<void> {
  const { boot, modules } = $tw;
  const { promise, resolve, reject } = Promise.withResolvers<void>();
  let running: string | undefined;
  const guard: Guard = {
    ...outer,
    run(title, code) {
      const before = running;
      running = title;
      try {
        return outer.run(title, code);
      } finally {
        running = before;
      }
    },
  };
  // A page's kernel has no store until then.
  wrap(boot, 'execStartup', (next, options) => {
    guardLoading($tw, guard);
    guardListeners($tw, guard, () => running);
    guardStartupActions($tw, guard);
    next.call(boot, options);
  });

  const titles = new Map<StartupTask, string>();
  const guarded = (task: StartupTask): StartupTask[] => {
    const [title] = Object.entries(modules.titles).find(([, { exports }]) => exports === task) ?? [];
    if (title === undefined || !isWikis($tw, title)) return [task];
    const lists = [task.platforms, task.before, task.after];
    if (
      lists.some((list) => list && !Array.isArray(list)) ||
      task.platforms?.some((one) => !/^(browser|node)$/.test(one))
    ) {
      guard.failed(title, 'platforms, before and after must be lists, and a platform is "browser" or "node"');
      return [];
    }
    const safe = finishing(task, title, guard);
    titles.set(safe, title);
    return [safe];
  };
  // A task that waits for one that never comes holds up every task that it is to run before.
  const finish = (): void => {
    const left = boot.remainingStartupModules.filter((task) => boot.doesTaskMatchPlatform(task));
    const held = left.flatMap((task) => (titles.has(task) ? [] : (task.name ?? [])));
    const blockers = left.filter((task) => titles.has(task) && task.before?.some((name) => held.includes(name)));
    if (blockers.length === 0) return resolve();
    for (const task of blockers) guard.failed(titles.get(task) ?? '');
    boot.remainingStartupModules = boot.remainingStartupModules.filter((task) => !blockers.includes(task));
    boot.executeNextStartupTask(finish);
  };
  const fail = (error: unknown): void => {
    const title = moduleBehind($tw, error);
    reject(title === undefined ? (error as Error) : new Error(`${moduleName($tw, title)}: ${reasonOf(error)}`));
  };
  let isFirst = true;
  wrap(boot, 'executeNextStartupTask', (next, done) => {
    if (isFirst) boot.remainingStartupModules = boot.remainingStartupModules.flatMap(guarded);
    isFirst = false;
    try {
      next.call(boot, done);
    } catch (error) {
      fail(error);
    }
  });
  try {
    begin(finish);
  } catch (error) {
    fail(error);
  }
  return promise;
}
