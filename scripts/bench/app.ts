// A running Electron app, with the start's probe in it.
import type * as Electron from 'electron';
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ELECTRON_SWITCHES } from '../../features/support/electron-switches.ts';
import { PrivateDesktop } from '../../features/support/private-desktop.ts';
import { KEPT } from './kept.ts';
import { Processes } from './processes.ts';
import { watchApp, watchPage, type Mark, type News } from './start-probe.ts';

/** How long a start may take, and how much longer for each note. */
const START_LIMIT = { ms: 60_000, msPerNote: 3 };
const QUIT_LIMIT_MS = 20_000;

let desktop: Promise<PrivateDesktop> | undefined;
/** Other systems use the desktop that is there. */
export const privateDesktop = (): Promise<PrivateDesktop> | undefined =>
  process.platform === 'linux' ? (desktop ??= PrivateDesktop.start()) : undefined;

/** Writes a script for Electron that calls `work`, and gives its path. */
export function writeScript<Argument>(
  work: (electron: typeof Electron, argument: Argument) => void,
  argument: Argument,
): string {
  const path = join(KEPT, `${work.name}.cjs`);
  writeFileSync(path, `(${String(work)})(require('electron'), ${JSON.stringify(argument)});`);
  return path;
}

/** Gives undefined if the work takes longer than `ms`. */
export async function within<T>(ms: number, work: Promise<T>): Promise<T | undefined> {
  const late = Promise.withResolvers<undefined>();
  const timer = setTimeout(() => late.resolve(undefined), ms);
  return Promise.race([work, late.promise]).finally(() => clearTimeout(timer));
}

export class App {
  readonly processes = new Processes();
  readonly #startedAt = Date.now();
  readonly #children: ChildProcess[] = [];
  readonly #electron: ChildProcess;
  readonly #ended: Promise<never>;
  readonly #marks = { firstNote: Promise.withResolvers<number>(), ready: Promise.withResolvers<number>() };
  readonly #calls = new Map<number, PromiseWithResolvers<unknown>>();
  readonly #kill = (): void => this.#children.forEach((child) => child.kill('SIGKILL'));
  /** The id of the page that last gave a mark. */
  page = 0;

  /** `text` is some of the first note's. */
  static async start(args: string[], text: string): Promise<App> {
    const hook = writeScript(watchApp, writeScript(watchPage, text));
    return new App(['--require', hook, ...ELECTRON_SWITCHES, ...args], (await privateDesktop())?.env);
  }

  private constructor(args: string[], env: object | undefined) {
    this.#electron = spawn(process.env.ROCKPOOL_ELECTRON as string, args, {
      env: { ...process.env, LANGUAGE: '', LC_ALL: 'en_US.UTF-8', ...env },
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.include(this.#electron);
    process.once('exit', this.#kill);
    let output = '';
    this.#electron.stderr?.setEncoding('utf8').on('data', (text: string) => (output += text));
    this.#ended = once(this.#electron, 'exit').then(() => Promise.reject(new Error(`Electron has ended. ${output}`)));
    this.#ended.catch(() => undefined);
    this.#electron.on('message', (news: News) => {
      if ('mark' in news) {
        this.page = news.page;
        this.#marks[news.mark].resolve(news.at - this.#startedAt);
      } else if (news.error === undefined) this.#calls.get(news.id)?.resolve(news.value);
      else this.#calls.get(news.id)?.reject(new Error(news.error));
    });
  }

  /** Counts a process as the app's, and ends it with the app. */
  include(child: ChildProcess): void {
    this.#children.push(child);
    this.processes.add(child.pid as number);
  }

  /** Milliseconds from the start of the process to a mark. */
  async until(mark: Mark, notes = 0): Promise<number> {
    const limit = START_LIMIT.ms + notes * START_LIMIT.msPerNote;
    const ms = await within(limit, Promise.race([this.#marks[mark].promise, this.#ended]));
    if (ms === undefined) throw new Error(`No page gave the mark ${mark} in ${limit / 1000} s.`);
    return ms;
  }

  /** The function is sent as text, so it can use nothing from around it. */
  inMain<Args extends unknown[], T>(
    work: (electron: typeof Electron, ...args: Args) => T,
    ...args: Args
  ): Promise<Awaited<T>> {
    const id = this.#calls.size;
    const call = Promise.withResolvers<unknown>();
    this.#calls.set(id, call);
    const source = `(electron) => (${String(work)})(electron, ...${JSON.stringify(args)})`;
    this.#electron.send({ id, source }, (error) => error && call.reject(error));
    return Promise.race([call.promise, this.#ended]) as Promise<Awaited<T>>;
  }

  /** The same in the wiki's page. */
  inPage<Args extends unknown[], T>(work: (...args: Args) => T, ...args: Args): Promise<Awaited<T>> {
    return this.inPageWithId(this.page, work, ...args);
  }

  inPageWithId<Args extends unknown[], T>(id: number, work: (...args: Args) => T, ...args: Args): Promise<Awaited<T>> {
    return this.inMain(
      ({ webContents }, page, source) => webContents.fromId(page)?.executeJavaScript(source) as Promise<Awaited<T>>,
      id,
      `(${String(work)})(...${JSON.stringify(args)})`,
    );
  }

  /** Hands Rockpool a folder as a second launch would, and waits until that wiki is ready. */
  async openAnother(folder: string): Promise<void> {
    this.#marks.ready = Promise.withResolvers();
    await this.inMain(({ app }, argument) => app.emit('second-instance', {}, [], '', { argument }), folder);
    await this.until('ready');
  }

  /** Quits as a user would, unless the app does not answer. */
  async quit(): Promise<void> {
    this.processes.stop();
    const ended = this.#ended.catch(() => undefined);
    this.inMain(({ app }) => void setImmediate(() => app.quit())).catch(() => undefined);
    await within(QUIT_LIMIT_MS, ended);
    await this.kill();
  }

  async kill(): Promise<void> {
    this.processes.stop();
    this.#kill();
    process.off('exit', this.#kill);
    await this.#ended.catch(() => undefined);
  }
}
