const LOOP = 'for (;;);';
/** Wikitext that takes years to render, with no JavaScript. */
const ENDLESS = `<$list filter="[[${'a'.repeat(60)}]regexp[^(a+)+b]]"/>`;

const tid = (title: string, header: string, text: string): string => `title: ${title}\n${header}\n\n${text}`;
const module = (title: string, type: string): string =>
  tid(title, `type: application/javascript\nmodule-type: ${type}`, LOOP);
const storedPlugin = (title: string, type: string): string => {
  const code = { title: `${title}/loop.js`, type: 'application/javascript', 'module-type': 'startup', text: LOOP };
  const text = JSON.stringify({ tiddlers: { [code.title]: code } });
  return tid(title, `type: application/json\nplugin-type: ${type}`, text);
};
const tagged = (tag: string, text = ENDLESS): string => tid(`Tagged ${tag}`, `tags: $:/tags/${tag}`, text);

/** A wiki's files, each of which is enough to hang its worker or its page. */
export const HANGING_FILES: Record<string, string> = {
  'plugins/folder/plugin.info': JSON.stringify({
    title: '$:/plugins/test/folder',
    'plugin-type': 'plugin',
    list: 'readme',
  }),
  'plugins/folder/readme.tid': tid('$:/plugins/test/folder/readme', 'code-body: no', ENDLESS),
  'plugins/folder/loop.tid': module('$:/plugins/test/folder/loop.js', 'startup'),
  'tiddlers/stored-plugin.tid': storedPlugin('$:/plugins/test/stored', 'plugin'),
  'tiddlers/stored-core.tid': storedPlugin('$:/core', 'plugin'),
  'tiddlers/stored-theme.tid': storedPlugin('$:/themes/tiddlywiki/vanilla', 'theme'),
  'tiddlers/module.tid': module('Lone module', 'startup'),
  'tiddlers/core-module.tid': module('$:/core/modules/widgets/text.js', 'widget'),
  'tiddlers/kernel.tid': tid('$:/boot/bootprefix.js', 'type: application/javascript', LOOP),
  'tiddlers/library.tid': tid('$:/library/loop.js', 'type: application/javascript\nlibrary: yes', LOOP),
  'tiddlers/raw.tid': tagged('RawMarkup', `<script>${LOOP}</script>`),
  'tiddlers/action.tid': tagged('StartupAction'),
  'tiddlers/late-action.tid': tagged('StartupAction/PostRender'),
  'tiddlers/styles.tid': tagged('Stylesheet'),
  'tiddlers/part.tid': tagged('ViewTemplate'),
  'tiddlers/macros.tid': tagged('Global', `\\procedure tabs()\n${ENDLESS}\n\\end`),
  'tiddlers/page.tid': tid('$:/core/ui/PageTemplate', 'code-body: yes', ENDLESS),
  'tiddlers/title.tid': tid('$:/SiteTitle', 'code-body: yes', ENDLESS),
  'tiddlers/layout.tid': tid('$:/layout', 'code-body: yes', 'Endless'),
  'tiddlers/$__DefaultTiddlers.tid': tid('$:/DefaultTiddlers', 'code-body: yes', 'Endless'),
  'tiddlers/endless.tid': tid('Endless', 'caption: Endless', ENDLESS),
};

/** The titles of those notes and plugins. */
export const HANGING_TITLES = [
  '$:/plugins/test/folder',
  ...Object.entries(HANGING_FILES).flatMap(([name, text]) =>
    name.startsWith('tiddlers/') ? text.slice('title: '.length, text.indexOf('\n')) : [],
  ),
];
