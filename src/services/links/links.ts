import { realpath } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { causeOf, RockpoolError, toErrorData } from '../../domain/errors.ts';
import { kindOfLink } from '../../domain/link-kinds.ts';
import { isInside, statIfPresent } from '../../storage/paths.ts';
import type { Host } from '../host.ts';
import type { Launcher } from '../launcher.ts';
import type { Preferences } from '../preferences/preferences.ts';
import type { Wikis } from '../wikis/wikis.ts';
import type { Questions } from '../windows/questions.ts';
import type { Windows } from '../windows/windows.ts';
import type { Workspaces } from '../workspaces/workspaces.ts';
import { isDocument } from './is-document.ts';

export interface LinksParts {
  host: Host;
  launcher: Launcher;
  preferences: Preferences;
  questions: Questions;
  wikis: Wikis;
  windows: Windows;
  workspaces: Workspaces;
}

/** The page that holds a link. */
export interface LinkSource {
  windowId: string;
  /** Null for a window's own page. */
  workspaceId: string | null;
}

const shortened = (link: string): string => (link.length > 300 ? `${link.slice(0, 300)}…` : link);

/** Follows the links that lead out of a page. Each one opens, asks, or says why not, and none starts a program file. */
export class Links {
  readonly #parts: LinksParts;

  constructor(parts: LinksParts) {
    this.#parts = parts;
  }

  /** Never fails: what goes wrong is shown in the link's window. */
  async open(link: string, source: LinkSource): Promise<void> {
    try {
      await this.#follow(link, source);
    } catch (error) {
      const failure =
        error instanceof RockpoolError
          ? error
          : new RockpoolError('link-failed', { link: shortened(link), cause: causeOf(error) });
      this.#parts.windows.tellWindow(source.windowId, { type: 'show-error', error: toErrorData(failure) });
    }
  }

  async #follow(link: string, { windowId, workspaceId }: LinkSource): Promise<void> {
    const { host, launcher, windows, workspaces } = this.#parts;
    const target = kindOfLink(link, workspaceId);
    switch (target.kind) {
      case 'web':
        return host.openExternal(link);
      case 'app':
        return void launcher.open(link);
      case 'note':
        return windows.tellWindow(windowId, {
          type: 'show',
          place: workspaceId ?? '',
          note: target.title || undefined,
        });
      case 'in-wiki':
        return this.#openPath(await this.#findInWiki(workspaceId ?? '', target.path));
      case 'file': {
        const from = workspaceId === null ? homedir() : workspaces.get(workspaceId).folder;
        const path = target.path.startsWith('~/') ? join(homedir(), target.path.slice(2)) : resolve(from, target.path);
        if (await this.#mayUse('file', path, windowId)) await this.#openPath(path);
        return;
      }
      case 'program':
        if (!(await this.#mayUse(target.scheme, link, windowId))) return;
        await host.openExternal(link);
        if (host.hasProgramFor?.(link) === false) throw new RockpoolError('link-no-program', { scheme: target.scheme });
        return;
      default:
        throw new RockpoolError('link-refused', { link: shortened(link) });
    }
  }

  /** A yes is remembered for the scheme. A no is not, so that a slip can be put right. */
  async #mayUse(scheme: string, link: string, windowId: string): Promise<boolean> {
    const { preferences, questions } = this.#parts;
    if (preferences.values.linkSchemes.includes(scheme)) return true;
    if ((await questions.ask(windowId, { type: 'link', scheme, link: shortened(link) })) === null) return false;
    preferences.set({ linkSchemes: [...new Set([...preferences.values.linkSchemes, scheme])] });
    return true;
  }

  /** An attachment may also lie in a sub-wiki. */
  async #findInWiki(workspaceId: string, path: string): Promise<string> {
    const { wikis, workspaces } = this.#parts;
    const { folder } = workspaces.get(workspaceId);
    const own = join(folder, path);
    if (!isInside(folder, own)) throw new RockpoolError('link-refused', { link: shortened(path) });
    if (!path.startsWith('files/') || statIfPresent(own)) return own;
    const others = await wikis.of(workspaceId).folders.attachmentFolders();
    const name = path.slice('files/'.length);
    return (
      others.flatMap((other) => (isInside(other, join(other, name)) ? join(other, name) : [])).find(statIfPresent) ??
      own
    );
  }

  async #openPath(named: string): Promise<void> {
    const { host } = this.#parts;
    if (!statIfPresent(named)) throw new RockpoolError('link-missing-file', { path: named });
    const path = await realpath(named);
    if (await isDocument(path)) return host.reveal(path);
    const folder = dirname(path);
    if (await isDocument(folder)) host.reveal(folder).catch(() => undefined);
    throw new RockpoolError('link-not-a-document', { name: basename(path), folder });
  }
}
