import type { Fields } from '../domain/fields.ts';
import { isLibrary } from '../domain/is-code.ts';
import { keepEveryTitle } from '../tiddlywiki/patches/boot-kernel.ts';
import { useCompiledModules, type CompiledModules } from '../tiddlywiki/patches/compiled-modules.ts';
import { startGuarded, type Guard } from '../tiddlywiki/patches/guard-modules.ts';
import { takeOverSync } from '../tiddlywiki/patches/own-sync.ts';
import { shareParses } from '../tiddlywiki/patches/shared-parses.ts';
import { speedUpIndexes } from '../tiddlywiki/patches/speed-ups.ts';
import type { TiddlyWiki } from '../tiddlywiki/types.ts';
import { showListsGradually } from './list-signs.ts';
import type { ViewSync } from './sync/view-sync.ts';

declare global {
  interface Window {
    $tw: TiddlyWiki;
  }
}

export async function fetchPacks(hashes: string[]): Promise<Fields[]> {
  const packs = hashes.map(async (hash) => {
    const response = await fetch(`packs/${hash}`);
    if (!response.ok) throw new Error(await response.text());
    return (await response.json()) as Fields[];
  });
  return (await Promise.all(packs)).flat();
}

/** Without them, every module runs from its text. */
export function fetchCompiledModules(): Promise<CompiledModules> {
  const script: HTMLScriptElement & { modules?: CompiledModules } = document.createElement('script');
  script.src = 'modules.js';
  document.head.append(script);
  return new Promise((resolve) => {
    for (const type of ['load', 'error']) {
      script.addEventListener(type, () => {
        script.remove();
        resolve(script.modules ?? {});
      });
    }
  });
}

function runScript({ title, text }: Fields): void {
  const script = document.createElement('script');
  script.textContent = `${text}\n//# sourceURL=${encodeURI(title.toWellFormed())}`;
  document.head.append(script);
  script.remove();
}

/** Loads TiddlyWiki's kernel and the wiki's libraries in the order of the stock page, without starting it. */
export function loadKernel(notes: Fields[], compiled: CompiledModules): TiddlyWiki {
  const named = (title: string): Fields => notes.findLast((note) => note.title === title) ?? { title, text: '' };
  const style = document.createElement('style');
  style.textContent = named('$:/boot/boot.css').text ?? '';
  const version = Object.assign(document.createElement('meta'), {
    name: 'tiddlywiki-version',
    content: named('$:/core').version,
  });
  document.head.append(style, version);

  window.$tw = { ...window.$tw, boot: { ...window.$tw?.boot, suppressBoot: true } };
  [...notes.filter(isLibrary), named('$:/boot/bootprefix.js'), named('$:/boot/boot.js')].forEach(runScript);
  useCompiledModules(window.$tw, () => compiled);
  keepEveryTitle(window.$tw);
  speedUpIndexes(window.$tw);
  showListsGradually(window.$tw);
  shareParses(window.$tw);
  return window.$tw;
}

/** Starts TiddlyWiki with `sync` in the place of its syncer and of any sync adaptor that the wiki brings. */
export function startTiddlyWiki($tw: TiddlyWiki, plugins: Fields[], sync: ViewSync, guard: Guard): Promise<void> {
  $tw.hooks.addHook('th-boot-tiddlers-loaded', () => {
    for (const plugin of plugins) $tw.wiki.addTiddler(plugin);
    sync.load();
  });
  takeOverSync($tw, sync);
  return startGuarded($tw, guard, (done) => $tw.boot.boot(done));
}
