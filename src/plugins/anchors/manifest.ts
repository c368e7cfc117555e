import { pluginTitle } from '../../domain/built-in-plugins.ts';
import type { Manifest } from '../manifest.ts';

const ROOT = pluginTitle('anchors');

const README = `Every heading of a note gets an anchor: \`! Getting there\` has the id \`#getting-there\`.

* \`[[Trip##Getting there]]\` opens the note at that heading, unless a note has that whole title.
* \`[[##Getting there]]\` and \`<a href="##getting-there">\` scroll within the note, and leave the story as it is.
`;

export const manifest: Manifest = {
  info: { name: 'Anchors', description: 'Links to headings', list: 'readme' },
  shadows: [
    { title: `${ROOT}/readme`, text: README },
    {
      title: `${ROOT}/styles`,
      type: 'text/css',
      tags: '$:/tags/Stylesheet',
      text: '[id^="#"][tabindex="-1"]:focus { outline: none; }',
    },
  ],
};
