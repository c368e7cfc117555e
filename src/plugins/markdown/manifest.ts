import { pluginTitle } from '../../domain/built-in-plugins.ts';
import type { Manifest } from '../manifest.ts';

const ROOT = pluginTitle('markdown');

const README = `Adds to ~TiddlyWiki's Markdown plugin, and does nothing in a wiki without it.

* A list item that starts with \`[ ]\` or \`[x]\` is a task. A click on its box changes that line of the note.
* \`[[Wiki links]]\` work, and count as backlinks, whatever that plugin's settings are.
* \`[text](##anchor)\` leads to a heading of the same note.
`;

const STYLES = `ul > li.rp-task { list-style: none; }
.rp-task-box { width: 1em; height: 1em; margin: 0 0.15em 0 0; font: inherit; vertical-align: -0.15em; }
.rp-task-box:enabled { cursor: pointer; }
ul > li.rp-task > .rp-task-box, ul > li.rp-task > p > .rp-task-box { margin-inline-start: -1.4em; }
`;

export const manifest: Manifest = {
  info: { name: 'Markdown tasks', description: 'Task lists and wiki links for Markdown', list: 'readme' },
  shadows: [
    { title: `${ROOT}/readme`, text: README },
    { title: `${ROOT}/styles`, type: 'text/css', tags: '$:/tags/Stylesheet', text: STYLES },
  ],
};
