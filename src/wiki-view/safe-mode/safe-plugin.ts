import type { Fields } from '../../domain/fields.ts';
import { formatTitleList } from '../../domain/title-list.ts';
import { makePlugin } from '../../tiddlywiki/make-plugin.ts';
import { STRINGS } from '../view-feature.ts';

const GUIDE = '$:/rockpool/safe-mode';
/** The filter operators that these templates use. */
export const OPERATORS = { leftOut: 'rockpoolleftout', ownText: 'rockpoolowntext' };

const SOURCE = `${GUIDE}/source`;
const HEADING = `${GUIDE}/heading`;
const shown = (string: string): string => `<$text text={{${STRINGS}!!${string}}}/>`;

const section = (heading: string, filter: string): string => `<%if ${filter} %>
<h3>${shown(heading)}</h3>
<ul><$list filter="${filter}"><li><$link/></li></$list></ul>
<%endif%>`;

const GUIDE_TEXT = `\\whitespace trim
<p>${shown('safeText')}</p>
${section('safeLeftOut', `[all[tiddlers]${OPERATORS.leftOut}[]!sort[modified]]`)}
${section('safeStory', `[list[${GUIDE}!!story]is[tiddler]]`)}`;

/** Comes first in one of the core's cascades. */
const choice = (cascade: string, text: string): Fields => ({
  title: `${GUIDE}/${cascade}`,
  tags: `$:/tags/ViewTemplate${cascade}Filter`,
  'list-before': '',
  text,
});

/** The shadow tiddlers of safe mode: a guide to open on, the core's own look, and notes shown as their source. */
export function safePlugin(story: string[]): Fields {
  const tiddlers: Fields[] = [
    { title: GUIDE, text: GUIDE_TEXT, story: formatTitleList(story) },
    { title: '$:/DefaultTiddlers', text: GUIDE },
    { title: '$:/layout', text: '$:/core/ui/PageTemplate' },
    { title: '$:/theme', text: '$:/themes/tiddlywiki/snowwhite' },
    choice('Title', `[match[${GUIDE}]then[${HEADING}]]`),
    { title: HEADING, text: `<h2 class="tc-title">${shown('safeTitle')}</h2>` },
    choice('Body', `[is[tiddler]!is[binary]!is[image]!has[plugin-type]then[${SOURCE}]]`),
    { title: SOURCE, text: `<$codeblock code={{{ [<currentTiddler>${OPERATORS.ownText}[]] }}}/>` },
  ];
  return makePlugin({ title: '$:/temp/rockpool/safe-mode', name: 'Rockpool', 'plugin-priority': '200' }, tiddlers);
}
