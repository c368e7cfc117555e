import { hash, randomUUID } from 'node:crypto';
import { RockpoolError } from '../../../domain/errors.ts';
import { sizeOf, WIKITEXT, type Fields } from '../../../domain/fields.ts';
import { isCode, isLibrary } from '../../../domain/is-code.ts';
import { formatTitleList } from '../../../domain/title-list.ts';
import { SINGLE_FILE_LIMIT } from '../../../domain/transfer.ts';
import type { TiddlyWiki } from '../../../tiddlywiki/types.ts';
import { WITH_GLOBALS } from '../../../wiki-files/kernel/render-note.ts';
import { escapeHtml } from '../../../domain/static-html/html.ts';
import type { ThrowawayWiki } from '../throwaway-wiki.ts';

export interface SingleFileOptions {
  password?: string;
  /** Leaves the shipped plugins outside the encrypted store, where they can be compressed. */
  encryptOnlyOwn?: boolean;
  externalCore?: boolean;
}

export interface SingleFile {
  html: string;
  core?: { name: string; script: string };
}

const SHAPING = '$:/temp/rockpool/shaping';
const STOCK_CORE_TAG = /<script src="rockpool-core" onerror="[^"]*"><\/script>/;

/** Browsers cannot check the hash of a script on `file:` and would refuse it, so there it is loaded unchecked. */
const CORE_LOADER = `(function () {
  var wanted = document.getElementById("rockpool-core").content.firstChild, script = document.createElement("script");
  script.src = wanted.getAttribute("src");
  if (location.protocol !== "file:") {
    script.integrity = wanted.getAttribute("integrity");
    script.crossOrigin = "anonymous";
  }
  script.onerror = function () {
    document.body.textContent = wanted.getAttribute("src") + " is missing or has been changed. It must be beside this file.";
  };
  document.body.appendChild(script);
})();`;

function jsonStore(notes: Fields[]): string {
  const lines = notes.map((note) => JSON.stringify(note).replaceAll('<', '\\u003C')).join(',\n');
  return `<script class="tiddlywiki-tiddler-store" type="application/json">[\n${lines}\n]</script>`;
}

function encryptedStore($tw: TiddlyWiki, notes: Fields[], password: string): string {
  const text = $tw.crypto.encrypt(
    JSON.stringify(Object.fromEntries(notes.map((note) => [note.title, note]))),
    password,
  );
  if (!text) throw new Error('TiddlyWiki could not encrypt the notes.');
  return `<pre id="encryptedStoreArea" type="text/plain" style="display:none;">${escapeHtml(text)}</pre>`;
}

/** The wiki's own libraries move into its page, so that every wiki gets the same script. */
function externalCore($tw: TiddlyWiki, libraries: Fields[]): { core: SingleFile['core']; markup: string } {
  const tags = libraries.map(({ title }) =>
    $tw.wiki.renderTiddler('text/plain', '$:/core/templates/javascript-tiddler', {
      variables: { currentTiddler: title },
    }),
  );
  for (const { title } of libraries) $tw.wiki.deleteTiddler(title);
  const name = `tiddlywikicore-${$tw.packageInfo.version}.js`;
  const script = $tw.wiki.renderTiddler('text/plain', '$:/core/templates/tiddlywiki5.js');
  const tag = `<script src="${name}" integrity="sha384-${hash('sha384', script, 'base64')}" crossorigin="anonymous"></script>`;
  return {
    core: { name, script },
    markup: `${tags.join('')}<template id="rockpool-core">${tag}</template><script>${CORE_LOADER}</script>`,
  };
}

/**
 * A page from TiddlyWiki's own template, around a store that is written here: TiddlyWiki would respell dates and
 * lists, and these notes keep every field as it is. The throwaway wiki is good for nothing else afterwards.
 */
export function makeSingleFile(wiki: ThrowawayWiki, notes: Fields[], options: SingleFileOptions): SingleFile {
  const { $tw } = wiki;
  if (notes.reduce((sum, note) => sum + sizeOf(note), 0) > SINGLE_FILE_LIMIT.bytes)
    throw new RockpoolError('export-too-large', { limit: SINGLE_FILE_LIMIT.label });
  const titles = new Set(notes.map(({ title }) => title));
  const plugins = new Map(
    wiki.packs
      .flatMap((pack) => (pack.isOwn ? [] : pack.notes))
      .filter((note) => note['plugin-type'] !== undefined && note.platform !== 'server' && !titles.has(note.title))
      .filter(({ title }) => !(options.externalCore && title === '$:/core'))
      .map((plugin) => [plugin.title, plugin]),
  );
  const shipped = [...plugins.values()];
  const all = [...shipped, ...notes];

  const { password } = options;
  let store: string;
  if (password === undefined) store = `${jsonStore(all)}<div id="storeArea" style="display:none;"></div>`;
  else if (options.encryptOnlyOwn) store = jsonStore(shipped) + encryptedStore($tw, notes, password);
  else store = encryptedStore($tw, all, password);

  const marker = randomUUID();
  const shaping = all.filter((note) => note['plugin-type'] !== undefined || isCode(note)).map(({ title }) => title);
  for (const { title } of wiki.notes.values().filter(isLibrary)) if (!titles.has(title)) $tw.wiki.deleteTiddler(title);
  for (const note of [
    { title: SHAPING, list: formatTitleList(shaping) },
    { title: '$:/core/templates/store.area.template.html', text: marker },
    { title: '$:/core/templates/static.content', text: 'This is a ~TiddlyWiki. It needs ~JavaScript to open.' },
    { title: '$:/isEncrypted', text: password === undefined ? 'no' : 'yes' },
  ])
    $tw.wiki.addTiddler(note);
  const template = `$:/core/templates/tiddlywiki5${options.externalCore ? '-external-js' : ''}.html`;
  let page = $tw.wiki.renderText('text/plain', WIKITEXT, `${WITH_GLOBALS}{{${template}}}`, {
    variables: { saveTiddlerFilter: `[list[${SHAPING}]]`, coreURL: 'rockpool-core' },
  });
  if (!page.includes(marker) || (options.externalCore && !STOCK_CORE_TAG.test(page)))
    throw new RockpoolError('export-template', { title: template });
  const external = options.externalCore ? externalCore($tw, notes.filter(isLibrary)) : undefined;
  if (external) page = page.replace(STOCK_CORE_TAG, () => external.markup);
  const html = page.replace(marker, () => store).trimStart();
  if (Buffer.byteLength(html) > SINGLE_FILE_LIMIT.bytes)
    throw new RockpoolError('export-too-large', { limit: SINGLE_FILE_LIMIT.label });
  return { html, core: external?.core };
}
