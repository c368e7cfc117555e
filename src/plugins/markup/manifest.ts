import english from '../../../localization/en/markup.json' with { type: 'json' };
import fr from '../../../localization/fr/markup.json' with { type: 'json' };
import ja from '../../../localization/ja/markup.json' with { type: 'json' };
import ru from '../../../localization/ru/markup.json' with { type: 'json' };
import hans from '../../../localization/zh-Hans/markup.json' with { type: 'json' };
import hant from '../../../localization/zh-Hant/markup.json' with { type: 'json' };
import { pluginTitle } from '../../domain/built-in-plugins.ts';
import type { Fields } from '../../domain/fields.ts';
import type { Language } from '../../domain/languages.ts';
import type { Manifest } from '../manifest.ts';
import { MARKUP_RULES } from './markers.ts';
import { stringTitle, translationTitle, type StringKey } from './strings.ts';
import { TOOLBAR } from './toolbar.ts';
import { DEFAULT_VOCABULARY, STANDARD, VOCABULARIES } from './vocabulary-type.ts';

const ROOT = pluginTitle('markup');
const TRANSLATIONS: Record<Exclude<Language, 'en'>, object> = { fr, ja, ru, 'zh-Hans': hans, 'zh-Hant': hant };
const INDENTS = 8;

const README = `A note of the type \`text/vnd.tiddlywiki; vocab=markup\` has markers at the start of a line. With \`vocab=notes\` it also keeps single line breaks. Other notes stay as they are.

|!Write |!For |
|\`´ text\`, \`° text\` |A \`div\` to the end of the line |
|\`. text\` |A paragraph to the end of the line |
|\`» text\` |A paragraph to the next blank line |
|\`´aside.wide text\` |Another element, and classes |
|\`»» text\` |An indent |
|\`´´.red text´´\` |A \`span\` |
|\`\\customize tick=n _element=aside\` |A symbol of your own, used as \`´n text\` |
`;

const STYLES = `${Array.from({ length: INDENTS }, (_, index) => `.rp-indent-${index + 1} { margin-inline-start: ${2 * index + 2}em; }`).join('\n')}
.rp-message {
  margin: 0.75em 0; padding: 0.4em 0.8em; border-inline-start: 3px solid #d08700; border-radius: 4px;
  background: rgb(128 128 128 / 10%); overflow-wrap: anywhere;
}
.rp-icon { fill: none; stroke: currentColor; stroke-width: 2.4; stroke-linecap: round; stroke-linejoin: round; }
`;

const shown = (key: StringKey): string => `<$text text={{${stringTitle(key)}}}/>`;

const SETTING = `<label>${shown('markup.defaultHint')} <$select tiddler="${DEFAULT_VOCABULARY}">
<$list filter="[all[shadows+tiddlers]removeprefix[${VOCABULARIES}]] [{${DEFAULT_VOCABULARY}}] +[sort[]]">
<option value=<<currentTiddler>>><$text text=<<currentTiddler>>/></option>
</$list>
</$select></label>`;

const json = (title: string, value: object): Fields => ({
  title,
  type: 'application/json',
  text: JSON.stringify(value, null, 2),
});

const keyed = (strings: object): [StringKey, string][] =>
  Object.entries(strings).map(([key, text]) => [`markup.${key}` as StringKey, String(text)]);

export const manifest: Manifest = {
  info: { name: 'Markup', description: 'Vocabularies and custom markup', list: 'readme settings' },
  shadows: [
    { title: `${ROOT}/readme`, text: README },
    { title: `${ROOT}/styles`, type: 'text/css', tags: '$:/tags/Stylesheet', text: STYLES },
    {
      title: `${ROOT}/settings`,
      tags: '$:/tags/ControlPanel/Settings',
      caption: shown('markup.vocabularies'),
      text: SETTING,
    },
    { title: DEFAULT_VOCABULARY, text: STANDARD },
    json(VOCABULARIES + STANDARD, {}),
    json(`${VOCABULARIES}markup`, { extends: STANDARD, enable: MARKUP_RULES }),
    json(`${VOCABULARIES}notes`, { extends: 'markup', enable: ['keepbreaks'] }),
    ...TOOLBAR,
    ...keyed(english).map(([key, text]) => ({ title: stringTitle(key), type: 'text/plain', text })),
    ...Object.entries(TRANSLATIONS).map(([language, strings]) =>
      json(translationTitle(language), Object.fromEntries(keyed(strings))),
    ),
  ],
};
