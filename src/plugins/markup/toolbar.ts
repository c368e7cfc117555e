import { pluginTitle } from '../../domain/built-in-plugins.ts';
import type { Fields } from '../../domain/fields.ts';
import { MARKERS, type MarkerName } from './markers.ts';
import { stringTitle, type StringKey } from './strings.ts';

const ROOT = pluginTitle('markup');
const IS_PROSE =
  '[<targetTiddler>get[type]else[]!is[blank]else[text/vnd.tiddlywiki]regexp[^text/(vnd.tiddlywiki *(;|$)|(x-)?markdown$)]]';

interface Button {
  name: string;
  hint: StringKey;
  shortcut: string;
  /** The strokes of its icon, on a grid of 24. */
  path: string;
  condition: string;
  operation: string;
}

const markerButton = (marker: MarkerName, hint: StringKey, shortcut: string, path: string): Button => ({
  name: `marker-${marker}`,
  hint,
  shortcut,
  path,
  condition: `[<targetTiddler>markuprules[]match[${marker}]]`,
  operation: `$param="toggle-marker" marker="${MARKERS[marker].glyph}"`,
});

const LINES = 'M14 8h8M2 19h20M14 13.5h8';
const BUTTONS: Button[] = [
  markerButton('tick', 'markup.toggleTick', 'alt-shift-1', `M9 4l-5 7${LINES}`),
  markerButton('degree', 'markup.toggleDegree', 'alt-shift-2', `M6 4a3.5 3.5 0 1 0 .01 0${LINES}`),
  markerButton('angle', 'markup.toggleAngle', 'alt-shift-3', `M2 5l3 4-3 4M7 5l3 4-3 4${LINES}`),
  markerButton('dot', 'markup.toggleDot', 'alt-shift-4', `M6 11a1.2 1.2 0 1 0 .01 0${LINES}`),
  {
    name: 'line-break',
    hint: 'markup.insertBreak',
    shortcut: 'shift-Enter',
    path: 'M21 4v7a3 3 0 0 1-3 3H3M9 8l-6 6 6 6',
    condition: IS_PROSE,
    operation: '$param="insert-line-break"',
  },
  {
    name: 'paragraphs',
    hint: 'markup.makeParagraphs',
    shortcut: 'alt-shift-P',
    path: 'M21 3H10a5 5 0 0 0 0 10h2M12 3v18M18 3v18',
    condition: IS_PROSE,
    operation: '$param="make-paragraphs"',
  },
];

const icon = (path: string): string =>
  `\\parameters (size:"22pt")\n<svg width=<<size>> height=<<size>> class="tc-image-button" viewBox="0 0 24 24">` +
  `<path d="${path}" class="rp-icon"/></svg>`;

export const TOOLBAR = BUTTONS.flatMap(({ name, hint, shortcut, path, condition, operation }, index): Fields[] => {
  const previous = BUTTONS[index - 1];
  const description = `<$text text={{${stringTitle(hint)}}}/>`;
  return [
    {
      title: `${ROOT}/EditorToolbar/${name}`,
      tags: '$:/tags/EditorToolbar',
      'list-after': previous ? `${ROOT}/EditorToolbar/${previous.name}` : '$:/core/ui/EditorToolbar/heading-6',
      icon: `${ROOT}/images/${name}`,
      caption: description,
      description,
      condition,
      shortcuts: `((${name}))`,
      text: `<$action-sendmessage $message="tm-edit-text-operation" ${operation}/>`,
    },
    { title: `${ROOT}/images/${name}`, text: icon(path) },
    { title: `$:/config/ShortcutInfo/${name}`, text: description },
    { title: `$:/config/shortcuts/${name}`, text: shortcut },
  ];
});
