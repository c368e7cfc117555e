import type { i18n } from 'i18next';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LANGUAGES, type Language } from '../../domain/languages.ts';
import { putInPlace, stageBeside } from '../../storage/staged-folder.ts';
import { WIKI_INFO } from '../../storage/wiki-info.ts';
import { writeFailure } from '../../storage/write-failure.ts';

/** A name that every system allows for a folder. */
export function folderNameFor(name: string): string {
  const plain = [...name.replace(/[<>:"/\\|?*\p{Cc}]/gu, ' ')].slice(0, 60).join('');
  const trimmed = plain.replace(/^[. ]+|[. ]+$/g, '').replace(/ +/g, ' ') || 'Wiki';
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(trimmed) ? `_${trimmed}` : trimmed;
}

const tid = (fields: Record<string, string>, text: string): string =>
  `${Object.entries(fields)
    .map(([name, value]) => `${name}: ${value}\n`)
    .join('')}\n${text}`;

/** A wiki's title is wikitext, and a name is not: characters that could be markup become entities. */
const asWikitext = (name: string): string =>
  name.replace(/[^\p{L}\p{N} .]|(?<=\p{Ll})\p{Lu}/gu, (character) => `&#${character.codePointAt(0)};`);

/** The notes that teach by example, each of the type that it is about. */
function lessons({ t }: i18n): Record<string, string> {
  const note = (title: string, text: string, fields = {}): Record<string, string> => ({
    [`tiddlers/${title}.tid`]: tid({ title, ...fields }, text),
  });
  const tasks = t('starter.tasks.title');
  return {
    ...note(t('starter.markers.title'), t('starter.markers.text'), { type: 'text/vnd.tiddlywiki; vocab=notes' }),
    ...note(t('starter.buttons.title'), t('starter.buttons.text'), { type: 'text/vnd.tiddlywiki; vocab=markup' }),
    ...note(t('starter.headings.title'), t('starter.headings.text')),
    [`tiddlers/${tasks}.md`]: t('starter.tasks.text'),
    [`tiddlers/${tasks}.md.meta`]: `title: ${tasks}\ntype: text/markdown\n`,
  };
}

function starterFiles(name: string, translator: i18n): Record<string, string> {
  const { t, language } = translator;
  const { tiddlywiki } = LANGUAGES[language as Language];
  const welcome = t('starter.welcome.title');
  const system = (title: string, text: string): Record<string, string> => ({
    [`tiddlers/$__${title.replaceAll('/', '_')}.tid`]: tid({ title: `$:/${title}` }, text),
  });
  const info = {
    // Rockpool does the job of the first two itself. They are listed so that stock TiddlyWiki can serve the folder.
    plugins: ['tiddlywiki/tiddlyweb', 'tiddlywiki/filesystem', 'tiddlywiki/markdown'],
    themes: ['tiddlywiki/vanilla', 'tiddlywiki/snowwhite'],
    languages: tiddlywiki ? [tiddlywiki] : [],
  };
  return {
    [WIKI_INFO]: `${JSON.stringify(info, null, 2)}\n`,
    [`tiddlers/${welcome}.tid`]: tid({ title: welcome }, t('starter.welcome.text')),
    ...lessons(translator),
    ...system('SiteTitle', asWikitext(name)),
    ...system('SiteSubtitle', ''),
    ...system('DefaultTiddlers', `[list[$:/StoryList]] ~[[${welcome}]]`),
    ...system('themes/tiddlywiki/vanilla/options/sidebarlayout', 'fluid-fixed'),
    ...(tiddlywiki && system('language', `$:/languages/${tiddlywiki}`)),
  };
}

/** Makes a wiki in a new or empty folder. It appears whole or not at all. */
export function createWiki(folder: string, name: string, translator: i18n): void {
  const staging = stageBeside(folder, '.rockpool-new-');
  try {
    const wiki = join(staging, 'wiki');
    mkdirSync(join(wiki, 'tiddlers'), { recursive: true });
    for (const [path, text] of Object.entries(starterFiles(name, translator))) writeFileSync(join(wiki, path), text);
    putInPlace(wiki, folder);
  } catch (error) {
    throw writeFailure(folder, error);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}
