import { pluginTitle } from '../../domain/built-in-plugins.ts';
import { WIKITEXT, type Fields } from '../../domain/fields.ts';
import { makePlugin } from '../../tiddlywiki/make-plugin.ts';
import { tw, type WidgetEvent, type Wiki } from '../../tiddlywiki/plugin-runtime.ts';
import { say, stringTitle, translationFor, type StringKey } from './strings.ts';
import { DEFAULT_VOCABULARY, STANDARD, typeFor, VOCABULARIES } from './vocabulary-type.ts';

const GENERATED = pluginTitle('markup').replace('$:/plugins/', '$:/temp/');
const DESCRIPTIONS = new Map<string, StringKey>([
  ['markup', 'markup.aboutMarkup'],
  ['notes', 'markup.aboutNotes'],
]);

function typeMenu(wiki: Wiki): Fields[] {
  const titles = wiki.filterTiddlers(`[all[shadows+tiddlers]prefix[${VOCABULARIES}]] -[[${VOCABULARIES}${STANDARD}]]`);
  return titles.map((title) => {
    const name = title.slice(VOCABULARIES.length);
    const key = DESCRIPTIONS.get(name);
    return {
      title: `$:/language/Docs/Types/${typeFor(name)}`,
      name: typeFor(name),
      description: wiki.getTiddler(title)?.getFieldStrings().description ?? (key ? say(wiki, key) : name),
      group: say(wiki, 'markup.vocabularies'),
      'group-sort': '0',
    };
  });
}

/** Two parts of the editor ask for exactly the wikitext type. They are taken from the core, with the question widened. */
function widenedFromCore(wiki: Wiki): Fields[] {
  const widen = (title: string, field: string): Fields[] => {
    const fields = wiki.getSubTiddler('$:/core', title)?.getFieldStrings();
    const widened = fields?.[field]?.replace(`type[${WIKITEXT}]`, `get[type]split[;]first[]trim[]match[${WIKITEXT}]`);
    return fields && widened ? [{ ...fields, [field]: widened }] : [];
  };
  return [
    ...widen('$:/core/ui/EditorToolbar/excise', 'condition'),
    ...widen('$:/config/Editor/EnableImportFilter', 'text'),
  ];
}

/** Shadow tiddlers that depend on the wiki's language and vocabularies. Under `$:/temp/`, they are never saved. */
function generatedPlugin(wiki: Wiki): Fields {
  const strings = Object.entries(translationFor(wiki)).map(([key, text = '']): Fields => ({
    title: stringTitle(key as StringKey),
    type: 'text/plain',
    text,
  }));
  const tiddlers = [...strings, ...typeMenu(wiki), ...widenedFromCore(wiki)];
  return makePlugin({ title: GENERATED, 'plugin-priority': '2' }, tiddlers);
}

function keepGeneratedPlugin(): void {
  const { wiki } = tw;
  wiki.addTiddler(generatedPlugin(wiki));
  // Start-up is about to unpack all plugins for the language and the theme, so this costs no unpacking of its own.
  wiki.readPluginInfo([GENERATED]);
  wiki.registerPluginTiddlers('plugin', [GENERATED]);
  wiki.addEventListener('change', (changes) => {
    if (!Object.keys(changes).some((title) => title === '$:/language' || title.startsWith(VOCABULARIES))) return;
    const plugin = generatedPlugin(wiki);
    if (plugin.text !== wiki.getTiddlerText(GENERATED)) wiki.addTiddler(plugin);
  });
}

/** Only a note that is new, is not a system tiddler, and gets no type from anywhere else. */
function withDefaultVocabulary(event: WidgetEvent): WidgetEvent {
  const { wiki } = tw;
  const name = wiki.getTiddlerText(DEFAULT_VOCABULARY)?.trim();
  const { param } = event;
  const given = typeof param === 'object' ? param : event.paramObject;
  const template = typeof param === 'string' ? wiki.getTiddler(param) : undefined;
  const title = given?.title ?? '';
  const isSettled =
    given?.type || template || title.startsWith('$:/') || wiki.getTiddler(title) || wiki.findDraft(title);
  if (!name || name === STANDARD || isSettled) return event;
  return Object.assign(event, {
    [typeof param === 'object' ? 'param' : 'paramObject']: { ...given, type: typeFor(name) },
  });
}

export function setUpEditor(): void {
  keepGeneratedPlugin();
  tw.hooks.addHook('th-new-tiddler', withDefaultVocabulary);
}
