import type { WidgetEvent, Wiki } from '../../tiddlywiki/plugin-runtime.ts';
import { rulesIn } from './parser.ts';
import { insertText, makeParagraphs, toggleMarker, type Selected } from './text-edits.ts';

interface Editor {
  wiki: Wiki;
  editTitle: string;
}

/** The plainest way to break a line that the note's type has. */
function lineBreakIn({ wiki, editTitle }: Editor): string {
  if (/^text\/(x-)?markdown$/.test(String(wiki.getTiddler(editTitle)?.fields.type))) return '\\\n';
  const rules = rulesIn(wiki, editTitle);
  if (rules.includes('keepbreaks')) return '\n';
  return rules.includes('linebreak') ? ' \\\n' : '<br>\n';
}

function toggle({ paramObject }: WidgetEvent, operation: Selected): void {
  if (paramObject?.marker) Object.assign(operation, toggleMarker(operation, paramObject.marker));
}

function breakLine(this: Editor, _event: WidgetEvent, operation: Selected): void {
  Object.assign(operation, insertText(operation, lineBreakIn(this)));
}

function separate(_event: WidgetEvent, operation: Selected): void {
  Object.assign(operation, makeParagraphs(operation));
}

export { breakLine as 'insert-line-break', separate as 'make-paragraphs', toggle as 'toggle-marker' };
